(* Solutions exist, for the network and for any other rule that averages the activities.
   They exist for all time, by iteration on a clamped field. *)
From ThresholdNet Require Export Model.Network Proofs.Picard.

Definition averaging n (A : vector -> vector) :=
  equal n (A (const 0)) (const 0) /\
  forall x y d i, (i < n)%nat -> (forall j, (j < n)%nat -> Rabs (x j - y j) <= d) ->
    Rabs (A x i - A y i) <= d.

Lemma mul_averaging n W : stochastic n W -> averaging n (mul n W).
Proof. intros S. split; [intros i _; apply mul_zero|]. intros. now apply mul_close. Qed.

Lemma lipschitz_on F M :
  locally_lipschitz F -> exists L, 0 <= L /\
  forall a b, Rabs a <= M -> Rabs b <= M -> Rabs (F a - F b) <= L * Rabs (a - b).
Proof.
  intros Lip. destruct (Lip M) as [L B]. exists (Rabs L). split; [apply Rabs_pos|].
  intros a b Ha Hb.
  eapply Rle_trans; [now apply B|]. apply Rmult_le_compat_r; auto using Rabs_pos, Rle_abs.
Qed.

Lemma locally_lipschitz_continuous F z : locally_lipschitz F -> continuous F z.
Proof.
  intros Lip. destruct (Lip (Rabs z + 1)) as [L B].
  apply (tends_squeeze (l := locally z) _ _ (fun s => L * Rabs (s - z))).
  - exists (mkposreal 1 Rlt_0_1). intros s near. change (Rabs (s - z) < 1) in near.
    apply B; clear B; cases.
  - apply (tends_to _ (L * 0)); [|ring]. apply tends_mult; [limits|].
    apply tends_difference, filterlim_id.
Qed.

Definition clamp r (x : vector) : vector := fun i => Rmax (- r) (Rmin r (x i)).

Lemma clamp_bounded r x i : 0 <= r -> Rabs (clamp r x i) <= r.
Proof. intros. unfold clamp. cases. Qed.

Lemma clamp_close n r x y i : (i < n)%nat -> Rabs (clamp r x i - clamp r y i) <= distance n x y.
Proof. intros Hi. pose proof (distance_ge n x y i Hi). unfold clamp. cases. Qed.

Lemma clamp_inside r x i : Rabs (x i) <= r -> clamp r x i = x i.
Proof. intros. unfold clamp. cases. Qed.

Section Clamped.
Variables (F h : R -> R) (beta M : R) (n : nat) (A : vector -> vector).
Hypotheses (HF : cdf F) (Lip : locally_lipschitz F) (Hbeta : 0 <= beta) (HA : averaging n A).
Hypothesis Hh : forall t, continuous h t /\ Rabs (h t) <= M.

Let g t (x : vector) : vector := fun i => - x i + F (h t + beta * A x i).

(* Clamped to a large cube, the field is bounded and Lipschitz. *)
Lemma clamped_exists r x0 :
  0 <= r -> exists x, trajectory n (fun t x => g t (clamp r x)) x /\ equal n (x 0) x0.
Proof.
  intros Hr. destruct (lipschitz_on F (M + beta * r) Lip) as (L & HL & B).
  destruct HA as [A0 close].
  assert (range : forall t x i, (i < n)%nat -> Rabs (h t + beta * A (clamp r x) i) <= M + beta * r).
  { intros t x i Hi. assert (a : Rabs (A (clamp r x) i - A (const 0) i) <= r).
    { apply close; auto. intros j _. unfold const. rewrite Rminus_0_r. now apply clamp_bounded. }
    rewrite A0 in a by easy. generalize (proj2 (Hh t)) a. unfold const.
    rewrite !Rabs_le_between. intros. split; nra. }
  apply (picard_exists n _ x0 (r + 1) (1 + L * beta)); try nra; unfold g.
  - intros t x i _. generalize (clamp_bounded r x i Hr) (proj1 HF (h t + beta * A (clamp r x) i)).
    clear. intros. cases.
  - intros t x y i Hi. specialize (B _ _ (range t x i Hi) (range t y i Hi)).
    assert (a : Rabs (A (clamp r x) i - A (clamp r y) i) <= distance n x y)
      by auto using clamp_close.
    assert (z : Rabs (h t + beta * A (clamp r x) i - (h t + beta * A (clamp r y) i))
                <= beta * distance n x y) by (revert a; rewrite !Rabs_le_between; split; nra).
    apply (Rmult_le_compat_l L) in z; auto.
    generalize (Rle_trans _ _ _ B z) (clamp_close n r x y i Hi).
    clear. intros. cases.
  - intros t x i _. apply (tends_plus (l := locally t)); [limits|].
    apply (tends_apply F); [now apply locally_lipschitz_continuous|]. limits. apply Hh.
Qed.

(* Its solution never reaches the faces of that cube, so the clamp does nothing. *)
Theorem averaging_exists x0 : exists x, trajectory n g x /\ equal n (x 0) x0.
Proof.
  set (r := size n x0 + 2). assert (Hr : 2 <= r)
    by (pose proof (Max_nonneg n (fun i => Rabs (x0 i))); unfold r, size; lra).
  destruct (clamped_exists r x0) as (x & X & start); [lra|]. exists x. split; auto.
  assert (inside : forall t i, 0 <= t -> (i < n)%nat -> Rabs (x t i) < r).
  { apply (corridor n x _ (fun _ _ => r) (fun _ _ => 0) X); auto using moves_const.
    - intros i Hi. rewrite start by easy. pose proof (size_ge n x0 i Hi). unfold r. lra.
    - intros t i _ Hi all. unfold g. rewrite clamp_inside by auto.
      pose proof (proj1 HF (h t + beta * A (clamp r (x t)) i)). lra. }
  intros i Hi. apply (moves_ext _ _ _) with (2 := X i Hi). intros t Ht.
  assert (idle : equal n (clamp r (x t)) (x t))
    by (intros j Hj; apply clamp_inside, Rlt_le, inside; auto; lra).
  unfold g. rewrite idle by easy. do 4 f_equal.
  enough (Rabs (A (clamp r (x t)) i - A (x t) i) <= 0) by cases.
  apply HA; auto. intros j Hj. rewrite idle by easy. cases.
Qed.

End Clamped.

Theorem solution_exists F alpha u beta N W x0 :
  network F beta N W -> locally_lipschitz F ->
  exists x, solution N (G F alpha u beta N W) x /\ equal N (x 0) x0.
Proof.
  intros (HF & Hbeta & S) Lip.
  apply (averaging_exists F (fun _ => alpha * u) beta (Rabs (alpha * u))); auto using mul_averaging.
  intros t. split; [apply continuous_const|lra].
Qed.
