(* The proofs of Statements/Examples.v. *)
From ThresholdNet Require Export Proofs.Laws Proofs.Section4 Proofs.Boxes.

(* Go through the values of an index below 3, and work out the entries of the small matrices. *)
Ltac each i := destruct i as [|[|[|i]]]; try lia.
Ltac entries := unfold mul, product, input, indicator, lift, const, eye in *; simpl in *;
  unfold eye in *; simpl in *.

Lemma pair_and_one_partition : partition 3 2 pair_and_one.
Proof. split; intros i Hi; each i; simpl; auto; [exists 0%nat|exists 2%nat]; auto. Qed.

Lemma trio_stochastic eps : 0 <= eps <= 1 -> stochastic 3 (trio eps).
Proof. split; [intros i j Hi Hj; each j|intros i Hi]; each i; entries; lra. Qed.

Lemma duo_stochastic eps : 0 <= eps <= 1 -> stochastic 2 (duo eps).
Proof. split; [intros i j Hi Hj; each j|intros i Hi]; each i; entries; lra. Qed.

Lemma skewed_stochastic eps : 0 <= eps <= 1 -> stochastic 3 (skewed eps).
Proof. split; [intros i j Hi Hj; each j|intros i Hi]; each i; entries; lra. Qed.

Lemma trio_quotient eps : quotient 3 2 (trio eps) pair_and_one (duo eps).
Proof. intros i b Hi Hb. each i; each b; entries; lra. Qed.

Lemma logistic_network beta N W : 0 <= beta -> stochastic N W -> network logistic beta N W.
Proof. split; auto using logistic_cdf. Qed.

Lemma trio_irreducible : irreducible 3 (trio (1 / 2)).
Proof.
  assert (step : forall i j, (j < 3)%nat -> reaches 3 (trio (1 / 2)) i j ->
            reaches 3 (trio (1 / 2)) i (match j with 0 => 1 | 1 => 2 | _ => 0 end)%nat).
  { intros i j Hj R. apply (reaches_further _ _ _ j); auto; each j; simpl; lra. }
  intros i j Hi Hj. pose proof (reaches_itself 3 (trio (1 / 2)) i) as R0.
  each i; pose proof (step _ _ Hi R0) as R1; apply step in R1 as R2; try lia; each j; easy.
Qed.

Theorem example_network_holds : example_network.
Proof.
  split; [apply logistic_law|]. split; [apply logistic_C1|].
  split; [apply (C1_locally_lipschitz _ _ logistic_C1)|]. split; [apply pair_and_one_partition|].
  split; [apply trio_irreducible|]. auto using logistic_network, trio_stochastic, trio_quotient.
Qed.

Theorem example_subcritical_holds : example_subcritical.
Proof.
  split; [|split].
  - intros z. generalize (Rle_0_sqr (logistic z - 1 / 2)). unfold logistic_density, Rsqr. lra.
  - intros t. split; [apply continuous_sin|apply Rabs_le, SIN_bound].
  - intros beta eps Hbeta Heps. split; [apply logistic_network, skewed_stochastic; lra|]. split.
    + intros i Hi. each i; entries; lra.
    + intros E. specialize (E 0 1 1 ltac:(lia) ltac:(lia) ltac:(lia) eq_refl)%nat. entries. lra.
Qed.

Theorem example_gains_holds : example_gains.
Proof.
  intros beta u. unfold kaye, logistic_density.
  replace (1 * u + beta * (1 / 2)) with 0 by (unfold u; lra).
  rewrite logistic_zero. lra.
Qed.

Lemma duo_family : weak_family 2 1 duo (fun _ a b => 1 - 2 * eye a b).
Proof.
  split; [lra|]. split; [intros a b Ha Hb; each a; each b; entries; lra|].
  split; [intros; apply duo_stochastic; lra|]. intros a b Ha Hb e _. split; [|apply tends_const].
  apply (tends_ext (fun _ => 1 - 2 * eye a b)); [|apply tends_const].
  apply within_iff. exists 1. split; [lra|]. intros t _ [_ other].
  each a; each b; entries; field; lra.
Qed.

Theorem example_bistable_holds : example_bistable.
Proof.
  unfold example_bistable. set (beta := 16 / 3). set (u := - 8 / 3). set (z1 := - ln 3).
  set (z2 := ln 3).
  pose proof ln_3_bounds. destruct (logistic_ln 3) as [high low]; [lra|].
  fold z1 in low. fold z2 in high.
  assert (ordered : z1 < z2) by (unfold z1, z2; lra).
  assert (gain : forall z, z < z1 \/ z2 < z -> beta * logistic_density z < 1).
  { unfold logistic_density, beta. intros z [lt%logistic_increasing|lt%logistic_increasing]; nra. }
  assert (bistable : z2 - beta * logistic z2 < 1 * u < z1 - beta * logistic z1).
  { rewrite low, high. unfold z1, z2, beta, u. lra. }
  do 3 (split; [easy|]).
  split; [intros z; generalize (logistic_range z); unfold logistic_density, beta; nra|].
  split; [apply duo_family|].
  destruct (ext_uniform_multistability_unimodal_holds logistic logistic_density 1 u beta z1 z2)
    as (xL & xH & wells);
    auto using logistic_cdf, logistic_C1; [unfold beta; lra|].
  exists xL, xH. pose proof wells as (EL & EH & L & _ & Hz & _).
  assert (xL < xH) by (unfold beta in *; lra).
  do 2 (split; [easy|]). split.
  - intros j Hj. unfold kaye. each j; simpl; (split; [lra|apply gain; lra]).
  - intros j k Hj Hk. each j; each k; simpl; lra.
Qed.

Theorem example_wells_holds : example_wells.
Proof.
  destruct example_bistable_holds as (_ & _ & _ & _ & _ & xL & xH & _ & wells & _).
  assert (Hbeta : 0 <= 16 / 3) by lra.
  pose proof (threshold_pos _ _ _ _ _ _ _ _ _ logistic_cdf logistic_C1 Hbeta wells) as pos.
  set (eps0 := threshold _ _ _ _ _ _ _ _) in pos. set (eps := Rmin 1 (eps0 / 2)).
  assert (Heps : 0 < eps <= 1 /\ eps < eps0) by (unfold eps; cases).
  destruct (wells_withstand _ _ _ _ _ _ _ _ _ logistic_cdf logistic_C1 Hbeta wells eps);
    [fold eps0; lra|].
  exists xL, xH, eps. cbv zeta. tauto.
Qed.

Theorem example_mixing_holds : example_mixing.
Proof.
  split; [|split].
  - intros a b. rewrite (slope_spec logistic logistic_density), Rabs_mult.
    destruct (slope_value _ _ a b logistic_C1) as (z & _ & ->).
    apply Rmult_le_compat_r; [apply Rabs_pos|].
    rewrite Rabs_pos_eq; [apply example_subcritical_holds|].
    apply (density_nonneg logistic); [apply logistic_cdf|apply logistic_C1].
  - apply logistic_network, duo_stochastic; lra.
  - cbv zeta. intros x. unfold covariance. entries. lra.
Qed.

Lemma damped_state beta u N W p :
  0 <= beta -> stochastic N W -> equilibrium N (G logistic 1 u beta N W) p ->
  (forall i, (i < N)%nat -> beta * logistic_density (local_field 1 u beta N W p i) < 1) ->
  hyperbolic N (J logistic_density 1 u beta N W p) /\ attractor N (G logistic 1 u beta N W) p.
Proof.
  intros Hbeta S P gain. pose proof (logistic_network beta N W Hbeta S) as net.
  pose proof logistic_C1 as C.
  split; [|now apply (damped_attractor _ logistic_density)]. intros re im E. apply Rlt_not_eq.
  revert re im E.
  apply slower_stable; [now apply (network_metzler logistic)|now apply gain_slower].
Qed.

Theorem example_block_state_holds : example_block_state.
Proof.
  unfold example_block_state. set (beta := 16 / 3). set (u := - 8 / 3).
  destruct example_bistable_holds as (_ & _ & _ & _ & family & xL & xH & ordered & _ & states).
  destruct (all_continue _ _ _ _ _ _ _ _ _ _ _ logistic_C1 states family)
    as (e0 & rho & He0 & Hrho & apart & all).
  destruct (all (fun a => a)) as (y & _ & _ & along); [easy|].
  destruct (along (e0 / 2)) as (gain & Y & near & _); [lra|]. exists (e0 / 2), (y (e0 / 2)).
  split; [lra|]. split.
  - assert (wide : ~ Rabs (xL - xH) < 2 * rho)
      by (intros close; now apply (apart 0 ltac:(lia) 1 ltac:(lia))%nat in close).
    revert near. generalize (y (e0 / 2)). clear - wide ordered. unfold distance, lift. simpl.
    intros. cases.
  - do 2 (split; [easy|]). pose proof pair_and_one_partition as part. apply damped_state.
    + unfold beta. lra.
    + apply trio_stochastic. lra.
    + apply (equilibrium_lift 3 2 _ _ part _ _ _ _ _ _ (trio_quotient _) Y).
    + intros i Hi. rewrite (field_lift 3 2 _ _ part _ _ _ _ _ _ (trio_quotient _) Hi).
      now apply gain, part.
Qed.

Theorem thm_2_4_needs_uniqueness_holds : thm_2_4_needs_uniqueness.
Proof.
  unfold thm_2_4_needs_uniqueness. split; [apply root_law_law|].
  split; [split; [apply root_law_law|split; [lra|apply eye_stochastic]]|].
  split; [split; [auto|intros a Ha; exists O; lia]|].
  split; [intros i b Hi Hb; each i; each b; entries; lra|].
  assert (rises : forall t, 0 < t -> 0 < 1 - exp (- t / 2) < 1).
  { intros t Ht. generalize (exp_pos (- t / 2)) (exp_increasing (- t / 2) 0). rewrite exp_0. lra. }
  exists (fun t => two (Rsqr (1 - exp (- t / 2))) 0). split; [|split].
  - intros i Hi. unfold G, local_field. each i.
    + apply (moves_ext _ (fun t => (1 - exp (- t / 2)) * exp (- t / 2)));
        [|simpl; unfold Rsqr; smooth; unfold Rdiv; field].
      intros t Ht%rises. rewrite mul_eye, Rmult_0_r, Rplus_0_l, Rmult_1_l by lia. simpl.
      rewrite sqrt_Rsqr, Rmin_right by lra. unfold Rsqr. ring.
    + apply (moves_ext _ (fun _ => 0)); [|apply moves_const].
      intros t _. rewrite mul_eye by lia. simpl. rewrite sqrt_neg_0 by lra. cases.
  - intros i Hi. each i; [|easy]. simpl. replace (- 0 / 2) with 0 by lra. rewrite exp_0.
    unfold Rsqr, const. ring.
  - intros t Ht%rises. simpl. unfold Rsqr. nra.
Qed.

Theorem thm_3_2_reducible_holds : thm_3_2_reducible.
Proof.
  destruct (example_gains_holds 4) as [K fold]. replace (- (4) / 2) with (- 2) in * by lra.
  split; [apply eye_stochastic|]. split; [easy|]. split; [lra|]. intros v i Hi.
  rewrite homogeneous_J, fold, mul_eye; auto using eye_stochastic. unfold const. lra.
Qed.

(* If nodes 0 and 1 agree, so do their fields, and then node 2 agrees with them. *)
Lemma skewed_level u beta eps x :
  0 < beta -> 0 < eps -> equilibrium 3 (G logistic 1 u beta 3 (skewed eps)) x ->
  x 0%nat = x 1%nat -> x 2%nat = x 0%nat.
Proof.
  intros Hbeta Heps X level.
  assert (E : local_field 1 u beta 3 (skewed eps) x 0%nat =
    local_field 1 u beta 3 (skewed eps) x 1%nat).
  { apply logistic_injective. generalize (X 0 ltac:(lia))%nat (X 1 ltac:(lia))%nat. unfold G, const.
    lra. }
  unfold local_field in E. entries. rewrite <- level in E. apply (Rmult_eq_reg_l (beta * eps)); nra.
Qed.

Theorem prop_4_4_blocks_split_holds : prop_4_4_blocks_split.
Proof.
  split; [intros i k b Hi Hk Hb; each i; each k; each b; entries; lra || lia|].
  destruct example_bistable_holds as (_ & _ & _ & _ & _ & xL & xH & ordered & _ & states & _).
  set (p := lift pair_and_one (two xL xH)).
  assert (alone : forall i, (i < 3)%nat -> mul 3 (skewed 0) p i = p i)
    by (intros i Hi; each i; entries; lra).
  destruct (damped_state (16 / 3) (- 8 / 3) 3 (skewed 0) p) as [hyp attracts];
    [lra|apply skewed_stochastic; lra|..].
  1, 2: intros i Hi; unfold G, local_field; rewrite alone by easy;
    now apply states, pair_and_one_partition.
  exists (two xL xH), ((xH - xL) / 2). split; [lra|]. do 2 (split; [easy|]). intros eps Heps.
  split; [apply skewed_stochastic; lra|]. split.
  - apply Max_le; [lra|]. intros i Hi. clear - Heps Hi. each i; entries; cases.
  - intros x X near level. apply skewed_level in X; try lra. fold p in near.
    generalize (distance_ge 3 x p 0 ltac:(lia)) (distance_ge 3 x p 2 ltac:(lia)).
    rewrite !Rabs_le_between. change (p 0%nat) with xL. change (p 2%nat) with xH. lra.
Qed.
