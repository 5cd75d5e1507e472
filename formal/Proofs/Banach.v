(* Geometric convergence, Banach's theorem in R^n, and a choice of the unique solution. *)
From ThresholdNet Require Export Proofs.Limits.

Lemma geometric_zero q C : 0 <= q < 1 -> tends eventually (fun k => C * q ^ k) 0.
Proof. intros Hq. apply (tends_to _ (C * 0)); [|ring]. limits. apply is_lim_seq_geom. cases. Qed.

Lemma below_geometric q C x : 0 <= q < 1 -> (forall k, x <= C * q ^ k) -> x <= 0.
Proof.
  intros Hq B. apply Rnot_lt_le. intros pos.
  destruct (tends_lt _ _ _ (geometric_zero q C Hq) pos) as [k K].
  specialize (K k (le_n k)). specialize (B k). lra.
Qed.

Definition limit (a : nat -> R) := real (Lim_seq a).

Lemma geometric_limit (a : nat -> R) q C :
  0 <= q < 1 -> (forall k, Rabs (a (S k) - a k) <= C * q ^ k) ->
  forall k, Rabs (limit a - a k) <= C / (1 - q) * q ^ k.
Proof.
  intros Hq step. set (D := C / (1 - q)).
  assert (HC : C = D * (1 - q)) by (unfold D; field; lra).
  assert (HD : 0 <= D) by (generalize (step O) (Rabs_pos (a 1%nat - a O)); simpl; nra).
  assert (tail : forall k j, (k <= j)%nat -> Rabs (a j - a k) <= D * q ^ k).
  { intros k j Hj. enough (Rabs (a j - a k) <= D * q ^ k - D * q ^ j).
    { pose proof (pow_le q j (proj1 Hq)). nra. }
    induction Hj as [|j Hj IH]; [cases|]. specialize (step j). rewrite HC in step. simpl. cases. }
  assert (L : is_lim_seq a (limit a)).
  { apply Lim_seq_correct', ex_lim_seq_cauchy_corr. intros e. pose proof (cond_pos e).
    destruct (tends_lt _ _ (e / 2) (geometric_zero q D Hq)) as [k K]; [lra|].
    exists k. intros i j Hi Hj. generalize (K k (le_n k)) (tail k i Hi) (tail k j Hj). intros.
    cases. }
  intros k. apply Rnot_lt_le. intros far.
  assert (A : tends eventually (fun j => Rabs (a j - a k)) (Rabs (limit a - a k))) by limits.
  destruct (tends_gt _ _ _ A far) as [j K].
  generalize (K (j + k)%nat ltac:(lia)) (tail k (j + k)%nat ltac:(lia)). lra.
Qed.

Theorem banach n lo hi (T : vector -> vector) q :
  0 <= q < 1 -> below n lo hi -> (forall x, box n lo hi x -> box n lo hi (T x)) ->
  (forall x y i, box n lo hi x -> box n lo hi y -> (i < n)%nat ->
     Rabs (T x i - T y i) <= q * distance n x y) ->
  exists p, box n lo hi p /\ equal n (T p) p.
Proof.
  intros Hq order keeps contracts. set (x := fun k => Nat.iter k T lo).
  assert (inside : forall k, box n lo hi (x k)).
  { induction k; [intros i Hi; specialize (order i Hi); simpl; lra|now apply keeps]. }
  set (C := distance n (x 1%nat) (x O)). assert (HC : 0 <= C) by apply Max_nonneg.
  assert (steps : forall k, distance n (x (S k)) (x k) <= C * q ^ k).
  { induction k; [unfold C; simpl; lra|]. pose proof (pow_le q (S k) (proj1 Hq)).
    apply Max_le; [nra|]. intros i Hi.
    eapply Rle_trans; [apply (contracts (x (S k)) (x k)); auto|]. simpl pow. nra. }
  set (p := fun i => limit (fun k => x k i)). set (D := C / (1 - q)).
  assert (near : forall k i, (i < n)%nat -> Rabs (p i - x k i) <= D * q ^ k).
  { intros k i Hi. apply (geometric_limit (fun k => x k i)); auto.
    intros j. eapply Rle_trans; [apply distance_ge, Hi|apply steps]. }
  assert (Hp : box n lo hi p).
  { intros i Hi. split; apply Rminus_le, (below_geometric q D); auto; intros k;
      generalize (near k i Hi) (inside k i Hi); intros; cases. }
  exists p. split; auto. intros i Hi. enough (Rabs (T p i - p i) <= 0) by cases.
  apply (below_geometric q (2 * q * D)); auto. intros k.
  assert (distance n p (x k) <= D * q ^ k).
  { apply Max_le; auto. eapply Rle_trans; [apply Rabs_pos|apply (near k i Hi)]. }
  assert (A : Rabs (T p i - x (S k) i) <= q * (D * q ^ k)).
  { eapply Rle_trans; [apply (contracts p (x k)); auto|nra]. }
  specialize (near (S k) i Hi). simpl pow in near. cases.
Qed.

Lemma supremum_attained (P : R -> Prop) r :
  P r -> (forall s, P s -> s <= r) -> real (Lub_Rbar P) = r.
Proof.
  intros Pr top. rewrite (is_lub_Rbar_unique P r); [easy|]. split; [exact top|]. intros b B.
  now apply B.
Qed.

(* The vector with the property P, if there is just one. It needs no axiom of choice. *)
Definition the (P : vector -> Prop) : vector :=
  fun i => real (Lub_Rbar (fun r => exists v, P v /\ r = v i)).

Lemma the_spec n (P : vector -> Prop) v :
  P v -> (forall w, P w -> equal n w v) -> equal n (the P) v.
Proof.
  intros Pv only i Hi. apply supremum_attained; [eauto|].
  intros s (w & Pw & ->). rewrite (only w Pw i Hi). lra.
Qed.
