(* The error of the least-squares quotient is damped by the gain, and driven by the defect. *)
From ThresholdNet Require Export Proofs.Partitions Proofs.Span Proofs.Boxes.

(* The solution of r' = - (1 - q) r + b that starts at r0. *)
Definition saturating q b r0 t :=
  exp (- (1 - q) * t) * r0 + b * (1 - exp (- (1 - q) * t)) / (1 - q).

Lemma saturating_moves q b r0 :
  q < 1 -> moves (saturating q b r0) (fun t => - saturating q b r0 t + q * saturating q b r0 t + b).
Proof. intros Hq. unfold saturating. smooth. field. lra. Qed.

Lemma saturating_start q b r0 : saturating q b r0 0 = r0.
Proof. unfold saturating, Rdiv. rewrite Rmult_0_r, exp_0. ring. Qed.

Lemma saturating_nonneg q b r0 t : q < 1 -> 0 <= b -> 0 <= r0 -> 0 <= t -> 0 <= saturating q b r0 t.
Proof.
  intros Hq Hb Hr Ht. pose proof (exp_pos (- (1 - q) * t)).
  assert (exp (- (1 - q) * t) <= exp 0) by (apply exp_monotone; nra). rewrite exp_0 in *.
  apply Rplus_le_le_0_compat; [|apply Rdiv_le_0_compat]; nra.
Qed.

Section Error.
Variables (F f : R -> R) (alpha u beta q : R) (N m : nat) (W : matrix) (c : nat -> nat).
Variables (x y : R -> vector).
Let B := mean_quotient N W c.
Let d := defect N m W c.
Let E t := distance N (x t) (lift c (y t)).
Hypotheses (net : network F beta N W) (C : is_C1 F f) (part : partition N m c) (Hq : 0 <= q < 1).
Hypotheses (X : solution N (G F alpha u beta N W) x) (Y : solution m (G F alpha u beta m B) y).
Hypothesis gain : forall t i s, 0 <= t -> (i < N)%nat ->
  Rmin (mul N W (x t) i) (mul m B (y t) (c i)) <= s <=
    Rmax (mul N W (x t) i) (mul m B (y t) (c i)) ->
  beta * f (alpha * u + beta * s) <= q.

Lemma error_comparison (rho spread : R -> R) :
  (forall t a b, 0 <= t -> (a < m)%nat -> (b < m)%nat -> y t a - y t b <= spread t) ->
  moves rho (fun t => - rho t + q * rho t + q * d * spread t / 2) -> rho 0 = E 0 ->
  (forall t, 0 <= t -> 0 <= rho t) -> forall t, 0 <= t -> E t <= rho t.
Proof.
  intros narrow M start pos. destruct net as (HF & Hbeta & S).
  apply (relaxation_norm N (fun t i => x t i - lift c (y t) i)
           (fun t i => F (local_field alpha u beta N W (x t) i) - F
             (local_field alpha u beta m B (y t) (c i)))
           rho (fun t => q * d * spread t / 2) q); auto.
  - intros i Hi. eapply moves_ext; [|apply moves_minus; [apply X, Hi|apply (Y (c i)), part, Hi]].
    intros. unfold G, lift. ring.
  - rewrite start. apply Rle_refl.
  - intros t i Ht%Rlt_le Hi. eapply Rle_trans; [apply (gain_bound F f _ _ q); eauto|].
    enough (Rabs (mul N W (x t) i - mul m B (y t) (c i)) <= E t + d * (spread t / 2))
      by (change (size N _) with (E t); nra).
    generalize (residual_bound N m W c part (y t) (spread t) i S Hi (fun a b => narrow t a b Ht))
      (mul_close N W (x t) (lift c (y t)) (E t) i S Hi (distance_ge N _ _)).
    fold B d. rewrite !Rabs_le_between. lra.
Qed.

Lemma forcing_nonneg : 0 <= q * d.
Proof. apply Rmult_le_pos; [easy|apply Max_nonneg]. Qed.

Theorem uniform_error t :
  cube m (y 0) -> 0 <= t ->
  E t <= exp (- (1 - q) * t) * E 0 + q * d * (1 - exp (- (1 - q) * t)) / (2 * (1 - q)).
Proof.
  intros start Ht. pose proof forcing_nonneg.
  apply Rle_trans with (saturating q (q * d * 1 / 2) (E 0) t);
    [|right; unfold saturating; field; lra].
  apply (error_comparison _ (fun _ => 1)); auto using saturating_start.
  - intros s a b Hs Ha Hb.
    pose proof (cube_invariant F m (fun _ => local_field alpha u beta m B) y
      (proj1 net) Y start s Hs) as inside.
    generalize (inside a Ha) (inside b Hb). unfold const. lra.
  - now apply saturating_moves.
  - intros. apply saturating_nonneg; try apply Max_nonneg; lra.
Qed.

Theorem fading_error t :
  (forall t, 0 <= t -> span m (y t) <= exp (- (1 - q) * t)) -> 0 <= t ->
  E t <= exp (- (1 - q) * t) * (E 0 + q * d * t / 2).
Proof.
  intros narrow. pose proof forcing_nonneg. revert t.
  apply (error_comparison _ (fun t => exp (- (1 - q) * t))).
  - intros t a b Ht Ha Hb. eapply Rle_trans; [apply (span_ge m)|]; auto.
  - generalize (E 0). intros. smooth. field.
  - rewrite Rmult_0_r, exp_0. lra.
  - intros t Ht. apply Rmult_le_pos; [left; apply exp_pos|]. assert (0 <= E 0) by apply Max_nonneg.
    nra.
Qed.

End Error.

Theorem ext_error_bound_holds : ext_error_bound.
Proof.
  intros F f alpha u beta N m W c q x y net C part gain Hq X x0 Y y0 t Ht.
  pose proof net as (HF & Hbeta & S).
  pose proof (mean_quotient_stochastic N m W c part S) as SB. set (B := mean_quotient N W c) in *.
  assert (pos : 0 <= q) by (eapply Rle_trans; [apply (gain_nonneg F f beta (alpha * u))|apply gain];
    auto; lra).
  assert (between : forall a b s, 0 <= a <= 1 -> 0 <= b <= 1 -> Rmin a b <= s <= Rmax a b ->
            beta * f (alpha * u + beta * s) <= q).
  { intros a b s Ha Hb Hs. assert (0 <= s <= 1) by (clear - Ha Hb Hs; cases). apply gain. nra. }
  assert (Wx : forall t i, 0 <= t -> (i < N)%nat -> 0 <= mul N W (x t) i <= 1).
  { intros s i Hs Hi. apply mul_between; auto.
    exact (cube_invariant F N (fun _ => local_field alpha u beta N W) x HF X x0 s Hs). }
  assert (By : forall t a, 0 <= t -> (a < m)%nat -> 0 <= mul m B (y t) a <= 1).
  { intros s a Hs Ha. apply mul_between; auto.
    exact (cube_invariant F m (fun _ => local_field alpha u beta m B) y HF Y y0 s Hs). }
  pose proof (proj1 part) as block.
  split; [apply (uniform_error F f alpha u beta)|apply (fading_error F f alpha u beta)]; auto;
    try (intros s i r Hs Hi; apply between; auto).
  intros s Hs. eapply Rle_trans.
  - apply (span_decay m B y (fun t a => F (local_field alpha u beta m B (y t) a)) q 1);
      auto using overlap_at_most_one.
    intros r a b Hr%Rlt_le Ha Hb. apply (gain_bound F f); auto. intros v. apply between; auto.
  - rewrite Rmult_1_r. pose proof (exp_pos (- (1 - q) * s)). enough (span m (y 0) <= 1) by nra.
    apply Max_le; [lra|]. intros a Ha. apply Max_le; [lra|]. intros b Hb.
    generalize (y0 a Ha) (y0 b Hb). unfold const. lra.
Qed.

(* A block takes the mean of what its nodes take from the other label. *)
Lemma mean_quotient_coupled N m W c label eps :
  partition N m c -> nonnegative N W -> coupled N W (fun i => label (c i)) eps ->
  coupled m (mean_quotient N W c) label eps.
Proof.
  intros part pos weak a Ha. set (other := fun b => if Nat.eqb (label b) (label a) then 0 else 1).
  rewrite (Sum_ext m _ (fun b => mean_quotient N W c a b * other b))
    by (intros; unfold other; destruct (Nat.eqb _ _); ring).
  fold (mul m (mean_quotient N W c) other a). rewrite (mean_quotient_mul N m W c part).
  apply (block_mean_between N m c part _ a 0 eps Ha). intros i Hi <-. split.
  - apply Sum_nonneg. intros j Hj. specialize (pos i j Hi Hj). unfold lift, other.
    destruct (Nat.eqb _ _); lra.
  - eapply Rle_trans; [|apply (weak i Hi)]. apply Sum_le. intros j _. unfold lift, other.
    destruct (Nat.eqb _ _); lra.
Qed.

Theorem ext_error_bound_bistable_holds : ext_error_bound_bistable.
Proof.
  intros F f alpha u beta xL xH z1 z2 N m W c label eps net C wells part A Heps weak Box bounds.
  pose proof net as (HF & Hbeta & S). pose proof (proj1 part) as block.
  split; [now apply (wells_gain F f)|]. intros q x y Hq gain X x0 Y y0.
  pose proof (mean_quotient_stochastic N m W c part S) as SB.
  pose proof (mean_quotient_coupled N m W c label eps part (proj1 S) weak) as weakB.
  assert (A' : assignment N 2 (fun i => label (c i))) by (intros i Hi; auto).
  assert (netB : network F beta m (mean_quotient N W c)) by easy.
  pose proof (wells_withstand F f _ _ _ _ _ _ _ HF C Hbeta wells eps Heps) as firm.
  pose proof (C1_locally_lipschitz F f C) as Lip.
  pose proof (labelled_invariant net firm A' weak Lip x X x0) as Bx.
  pose proof (labelled_invariant netB firm A weakB Lip y Y (every_block N m c part _ y0)) as By.
  assert (0 <= q) by (eapply (gain_at_most_nonneg F f); eauto).
  intros t Ht. split; [now apply Bx|]. split; [intros i Hi; apply (By t Ht (c i)); auto|].
  apply (uniform_error F f alpha u beta); auto.
  - intros s i r Hs Hi.
    apply (received_gain F f alpha u beta xL xH z1 z2 Hbeta eps q (label (c i))); auto.
    + exact (box_received net firm A' weak _ i (Bx s Hs) Hi).
    + exact (box_received netB firm A weakB _ (c i) (By s Hs) (block i Hi)).
  - intros a Ha.
    generalize (wells_order F f _ _ _ _ _ _ _ HF C Hbeta wells) (By 0 (Rle_refl 0) a Ha).
    unfold const. simpl. destruct (Nat.eqb (label a) 0); lra.
Qed.

Theorem ext_error_bound_quotient_holds : ext_error_bound_quotient.
Proof.
  intros N m W c part. split; [now apply normal_equations|now apply mean_quotient_stochastic].
Qed.
