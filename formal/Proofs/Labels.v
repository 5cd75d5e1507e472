(* Low and high nodes that take little from each other keep to their own ranges. *)
From ThresholdNet Require Export Model.Beyond Proofs.Comparison.

Lemma share_bound N W label eps x own other i :
  stochastic N W -> coupled N W label eps -> (i < N)%nat -> own <= other ->
  (forall j, (j < N)%nat -> x j <= if Nat.eqb (label j) (label i) then own else other) ->
  mul N W x i <= own + eps * (other - own).
Proof.
  intros [pos total] weak Hi ordered X.
  apply Rle_trans with (own * Sum N (W i) + Sum N
    (fun j => if Nat.eqb (label j) (label i) then 0 else W i j) * (other - own)).
  - rewrite <- Sum_scal, <- Sum_scal_r, <- Sum_plus. apply Sum_le. intros j Hj.
    generalize (X j Hj) (pos i j Hi Hj). destruct (Nat.eqb (label j) (label i)); nra.
  - rewrite total by easy. specialize (weak i Hi). nra.
Qed.

Lemma coupled_coarser N W c (label : nat -> nat) eps :
  nonnegative N W -> coupled N W c eps -> coupled N W (fun i => label (c i)) eps.
Proof.
  intros pos weak i Hi. eapply Rle_trans; [|apply (weak i Hi)]. apply Sum_le. intros j Hj.
  destruct (Nat.eqb_spec (c j) (c i)) as [->|]; [rewrite Nat.eqb_refl; lra|].
  destruct (Nat.eqb _ _); auto; lra.
Qed.

(* Where the average that a node with the label l receives can lie. *)
Definition received (xL a b xH eps : R) (l : nat) s :=
  if Nat.eqb l 0 then xL <= s <= a + eps * (xH - a) else b - eps * (b - xL) <= s <= xH.

(* The low range and the high range each withstand the pull of the other. *)
Definition withstands (F : R -> R) alpha u beta xL a b xH eps :=
  (xL <= a /\ a < b /\ b <= xH) /\
  F (alpha * u + beta * xL) = xL /\ F (alpha * u + beta * (a + eps * (xH - a))) <= a /\
  F (alpha * u + beta * xH) = xH /\ b <= F (alpha * u + beta * (b - eps * (b - xL))).

Section Labelled.
Context {F : R -> R} {alpha u beta xL a b xH eps : R} {N : nat} {W : matrix} {label : nat -> nat}.
Hypotheses (net : network F beta N W) (firm : withstands F alpha u beta xL a b xH eps).
Hypotheses (A : assignment N 2 label) (weak : coupled N W label eps).
Let g := G F alpha u beta N W.
Let Box := labelled_box N label xL a b xH.

Lemma box_received x i : Box x -> (i < N)%nat -> received xL a b xH eps (label i) (mul N W x i).
Proof.
  intros X Hi. destruct firm as [order _], net as (_ & _ & S).
  assert (range : xL <= mul N W x i <= xH).
  { apply mul_between; auto. intros j Hj. generalize (X j Hj). simpl. destruct (Nat.eqb _ _); lra. }
  unfold received. destruct (Nat.eqb_spec (label i) 0) as [low|high]; split; try easy.
  - apply (share_bound N W label); auto; [lra|]. intros j Hj. rewrite low.
    generalize (X j Hj). simpl. destruct (Nat.eqb (label j) 0); lra.
  - enough (B : mul N W (fun j => -1 * x j) i <= - b + eps * (- xL - - b))
      by (rewrite mul_scal in B; lra).
    apply (share_bound N W label); auto; [lra|]. intros j Hj. generalize (X j Hj) (A i Hi) (A j Hj).
    simpl.
    destruct (Nat.eqb_spec (label j) 0), (Nat.eqb_spec (label j) (label i)); lra || lia.
Qed.

Lemma box_kept x : Box x -> Box (fun i => F (local_field alpha u beta N W x i)).
Proof.
  intros X i Hi. generalize (box_received x i X Hi). unfold received, local_field.
  assert (up : forall s r, s <= r -> F (alpha * u + beta * s) <= F (alpha * u + beta * r)).
  { destruct net as (HF & Hbeta & _). intros. apply HF. nra. }
  destruct firm as (_ & ends). destruct (Nat.eqb (label i) 0); intros [low%up high%up]; lra.
Qed.

Let lo i := if Nat.eqb (label i) 0 then xL else b.
Let hi i := if Nat.eqb (label i) 0 then a else xH.

Lemma corners_inward : below N lo hi /\ below N (const 0) (g lo) /\ below N (g hi) (const 0).
Proof.
  assert (corners : Box lo /\ Box hi).
  { destruct firm as [order _]. split; intros i _; unfold lo, hi; destruct (Nat.eqb _ _); lra. }
  repeat split; intros i Hi; [now apply (proj1 corners)|..].
  - generalize (box_kept lo (proj1 corners) i Hi). unfold g, G, const. simpl. fold (lo i). lra.
  - generalize (box_kept hi (proj2 corners) i Hi). unfold g, G, const. simpl. fold (hi i). lra.
Qed.

Theorem labelled_invariant : locally_lipschitz F -> invariant N g Box.
Proof.
  intros Lip. apply (box_invariant F alpha u beta N W net Lip lo hi); apply corners_inward.
Qed.

Theorem labelled_occupied : exists p, Box p /\ equilibrium N g p.
Proof. apply (equilibrium_between F alpha u beta N W net lo hi); apply corners_inward. Qed.

End Labelled.
