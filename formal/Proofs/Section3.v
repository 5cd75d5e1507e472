(* The proofs of Statements/Section3.v. *)
From ThresholdNet Require Export Statements.Section3 Proofs.Stability Proofs.Stochastic.

Lemma homogeneous_field alpha u beta N W s i :
  stochastic N W -> (i < N)%nat -> local_field alpha u beta N W (const s) i = alpha * u + beta * s.
Proof. intros. unfold local_field. now rewrite mul_const. Qed.

Theorem cor_3_1_tangent_holds : cor_3_1_tangent.
Proof. intros F alpha u beta N W s S i Hi. unfold G. now rewrite homogeneous_field. Qed.

Theorem cor_3_1_holds : cor_3_1.
Proof.
  intros F alpha u beta HF Hbeta Lip s0 Hs0.
  assert (net : forall N W, stochastic N W -> network F beta N W) by easy.
  destruct (solution_exists F alpha u beta 1 eye (const s0)) as (y & Y & start);
    auto using eye_stochastic.
  assert (scalar : moves (fun t => y t O) (fun t => kaye F alpha u beta (y t O))).
  { eapply moves_ext; [|apply Y; lia]. intros. unfold G, local_field. now rewrite mul_eye by lia. }
  specialize (start O (le_n 1)). exists (fun t => y t O). split; [easy|]. split; [easy|]. split.
  - apply (unit_interval _ _ scalar); [intros; apply HF|now rewrite start].
  - intros N W x S X level.
    apply (solution_unique F alpha u beta N W (net N W S) Lip x (fun t => const (y t O))); auto.
    + intros i Hi. eapply moves_ext; [|apply scalar]. intros. now rewrite cor_3_1_tangent_holds.
    + now rewrite start.
Qed.

Lemma homogeneous_equilibrium F alpha u beta N W s :
  stochastic N W -> kaye F alpha u beta s = 0 -> equilibrium N (G F alpha u beta N W) (const s).
Proof. intros S K i Hi. now rewrite cor_3_1_tangent_holds. Qed.

Lemma homogeneous_J f alpha u beta N W s v i :
  stochastic N W -> (i < N)%nat ->
  mul N (J f alpha u beta N W (const s)) v i =
    - v i + beta * f (alpha * u + beta * s) * mul N W v i.
Proof. intros. now rewrite mul_J, homogeneous_field. Qed.

(* The vector of ones is a positive eigenvector, so its eigenvalue leads. *)
Lemma homogeneous_abscissa F f alpha u beta N W s :
  network F beta N W -> is_C1 F f -> (0 < N)%nat ->
  abscissa N (J f alpha u beta N W (const s)) (beta * f (alpha * u + beta * s) - 1).
Proof.
  intros net C HN. pose proof net as (_ & _ & S). apply abscissa_intro.
  - now apply (network_metzler F).
  - apply (real_eigenvalue _ _ _ (const 1)); [exists O; split; [easy|apply R1_neq_R0]|].
    intros i Hi. rewrite homogeneous_J, mul_const by easy. unfold const. ring.
  - intros mu more. exists (const 1). split; intros i Hi; [apply Rlt_0_1|].
    rewrite homogeneous_J, mul_const by easy. unfold const. lra.
Qed.

Theorem thm_3_2_stability_holds : thm_3_2_stability.
Proof.
  intros F f alpha u beta N W s net C HN K g Js a. pose proof net as (_ & _ & S).
  pose proof (homogeneous_abscissa F f alpha u beta N W s net C HN) as leading.
  pose proof (homogeneous_equilibrium F alpha u beta N W s S K) as P.
  destruct (abscissa_decides F f alpha u beta N W _ net C P _ leading) as [decays grows].
  fold a in decays, grows.
  split; [|split; [easy|split]].
  - intros i j Hi _. unfold Js, J. now rewrite homogeneous_field.
  - intros less. apply (smooth_attractor F f); auto. apply decays. lra.
  - intros more. apply grows. lra.
Qed.

Theorem thm_3_2_fold_holds : thm_3_2_fold.
Proof.
  intros f alpha u beta N W s S fold Js.
  assert (HJ : forall v i, (i < N)%nat -> mul N W v i = v i + mul N Js v i).
  { intros v i Hi. unfold Js. rewrite homogeneous_J, fold by easy. ring. }
  assert (fixed : forall v, kernel N Js v <-> equal N (mul N W v) v).
  { split; intros E i Hi; generalize (E i Hi) (HJ v i Hi); unfold const; lra. }
  split; [|split; [|split]].
  - intros v twice%fixed. apply (no_jordan_block N W S v); auto. exact (HJ v).
  - intros v. rewrite fixed. split; intros E i Hi; generalize (E i Hi);
      rewrite mul_difference, mul_eye by easy; unfold const; lra.
  - intros v. rewrite fixed. split; [now apply fixed_constant|]. intros [k E] i Hi.
    now rewrite (mul_ext N W _ _ i E), mul_const, E.
  - intros re im p q (not_zero & Ep & Eq). destruct (Rlt_dec re 0); [now left|right].
    assert (disc : (1 + re) * (1 + re) + im * im <= 1).
    { apply (unit_disc N W S). exists p, q. split; auto.
      split; intros i Hi; rewrite HJ, ?Ep, ?Eq by easy; ring. }
    assert (re = 0) by nra. assert (im = 0) by nra. subst re im.
    destruct (fixed_constant N W S p) as [k Hk], (fixed_constant N W S q) as [l Hl]; eauto;
      intros i Hi; rewrite HJ, ?Ep, ?Eq by easy; ring.
Qed.
