(* The proofs of Statements/Section4.v. *)
From Coq Require Import FunctionalExtensionality.
From ThresholdNet Require Export Statements.Section4.
From ThresholdNet Require Export Proofs.Persistence Proofs.Section2 Proofs.Section3.

Lemma damped_attractor F f alpha u beta N W p :
  network F beta N W -> is_C1 F f -> equilibrium N (G F alpha u beta N W) p ->
  (forall i, (i < N)%nat -> beta * f (local_field alpha u beta N W p i) < 1) ->
  attractor N (G F alpha u beta N W) p.
Proof.
  intros net C P gain. apply (smooth_attractor F f); auto. apply gain_slower; auto. apply net.
Qed.

Theorem thm_4_1_holds : thm_4_1.
Proof.
  intros F f alpha u beta r s m e1 B B' HF C Hbeta states family g.
  destruct (all_continue F f alpha u beta r s m e1 B B') as (e0 & rho & He0 & Hrho & apart & all);
    auto.
  exists e0, rho. split; [easy|]. split; [easy|].
  match goal with |- ?branches /\ _ => assert (each : branches) end.
  { intros sigma (y & y' & curve & along)%all. exists y, y'. split; auto. intros eps Heps.
    destruct (along eps Heps) as [gain only]. split; auto.
    apply (damped_attractor F f); auto; [|apply only]. split; [|split]; auto. apply family. lra. }
  split; auto. intros eps Heps.
  apply (count_assignments _ _ _ _ (fun sigma y => distance m y (lift sigma s) < rho)).
  - intros sigma (y & _ & _ & along)%each. exists (y eps). split; now apply along.
  - intros sigma tau y y'. now apply separated_tells.
Qed.

Lemma branch_continuous m g e0 y0 y y' e :
  branch m g e0 y0 y y' -> 0 <= e < e0 -> vector_tends (towards e) m y (y e).
Proof. intros (_ & _ & C) He a Ha. exact (C1_before_continuous _ _ _ e (C a Ha) He). Qed.

Lemma equal_from_the_left (x y : R -> R) e :
  0 < e -> tends (towards e) x (x e) -> tends (towards e) y (y e) ->
  (forall s, 0 <= s < e -> x s = y s) -> x e = y e.
Proof.
  intros He X Y before. apply NNPP. intros other.
  assert (apart : towards e (fun s => 0 < Rabs (x s - y s))).
  { apply (tends_gt _ (Rabs (x e - y e))); [limits|cases]. }
  apply within_iff in apart as (r & Hr & apart). set (s := Rmax 0 (e - r / 2)).
  assert (Hs : 0 <= s < e /\ Rabs (s - e) < r) by (unfold s; cases).
  specialize (apart s ltac:(easy) ltac:(lra)). rewrite before in apart by easy. clear - apart.
  cases.
Qed.

(* Branches that agree before some time agree at it, and so both stay within rho a little longer. *)
Theorem thm_4_1_unique_holds : thm_4_1_unique.
Proof.
  intros m g e0 rho y0 y y' z z' Y Z only eps Heps.
  apply (real_induction (fun t => 0 <= t < e0 -> equal m (z t) (y t)) eps); try lra.
  intros t Ht before. assert (inside : 0 <= t < e0) by lra.
  pose proof (branch_continuous _ _ _ _ _ _ t Y inside) as LY.
  pose proof (branch_continuous _ _ _ _ _ _ t Z inside) as LZ.
  assert (at_t : equal m (z t) (y t)).
  { intros a Ha. destruct (Req_dec t 0) as [->|]; [now rewrite (proj1 Z), (proj1 Y)|].
    apply (equal_from_the_left (fun s => z s a) (fun s => y s a)); auto; [lra|].
    intros s Hs. apply before; auto; lra. }
  destruct (only t inside) as (_ & near & _). pose proof (distance_nonneg m (y t) y0).
  assert (stays : towards t (fun s => forall a, (a < m)%nat -> Rabs (z s a - y0 a) < rho)).
  { apply eventually_all. intros a Ha. specialize (LZ a Ha).
    apply (tends_lt _ (Rabs (z t a - y0 a))); [limits|].
    rewrite at_t by easy. pose proof (distance_ge m (y t) y0 a Ha). lra. }
  revert stays. apply (filter_imp (F := locally t)). intros s close Hs.
  destruct (Req_dec s t) as [->|]; [easy|]. apply only; [easy|now apply Z|].
  apply Max_lt; [lra|]. now apply close.
Qed.

Theorem thm_4_1_hypothesis_holds : thm_4_1_hypothesis.
Proof.
  intros F f alpha u beta s HF C Hbeta K.
  assert (net : network F beta 1 eye) by (split; [|split]; auto using eye_stochastic).
  destruct (thm_3_2_stability_holds F f alpha u beta 1%nat eye s net C (le_n 1) K)
    as (_ & leading & decays & grows).
  split.
  - intros (hyp & _ & St & _). destruct leading as [[im E%hyp] _].
    destruct (Rlt_dec 1 (beta * f (alpha * u + beta * s))); [tauto|lra].
  - intros less. split; auto. intros re im E%leading. lra.
Qed.

Theorem prop_4_2_holds : prop_4_2.
Proof.
  intros F alpha u beta N m W c B y net part Q Y.
  pose proof (equilibrium_lift N m W c part F alpha u beta B y Q Y) as P. split; auto.
  intros f gain.
  apply (slower_attractor F f); auto; [|apply gain_slower; [apply net|]];
    intros i Hi; rewrite (field_lift N m W c part _ _ _ B) by easy; now apply gain, part.
Qed.

Theorem cor_4_3_holds : cor_4_3.
Proof.
  intros F f alpha u beta r s m e1 B B' N c W HF C Hbeta states family part lifts g full.
  destruct (all_continue F f alpha u beta r s m e1 B B') as (e0 & rho & He0 & Hrho & apart & all);
    auto.
  exists e0, rho. split; [easy|]. split; [easy|].
  match goal with |- ?branches /\ _ => assert (each : branches) end.
  { intros sigma (y & y' & curve & along)%all. exists y, y'. split; auto. intros eps Heps.
    destruct (along eps Heps) as [gain only], (lifts eps) as [S Q]; [lra|]. split; auto.
    apply (prop_4_2_holds F alpha u beta N m (W eps) c (B eps) (y eps)) with (f := f); try easy;
      [apply only|].
    intros a Ha. split; [apply C|auto]. }
  split; auto. intros eps Heps.
  apply (count_assignments _ _ _ _ (fun sigma x => exists y, x = lift c y /\
    distance m y (lift sigma s) < rho)).
  - intros sigma (y & _ & _ & along)%each. exists (lift c (y eps)).
    split; [|exists (y eps); split; [easy|]]; now apply along.
  - intros sigma tau x x' A A' (y & -> & near) (y' & -> & near') E.
    apply (separated_tells r s m rho sigma tau y y'); auto. now apply (lift_injective N m c).
Qed.

Lemma near_matrix n W : matrix_tends (small (fun V => gap n n V W)) n (fun V => V) W.
Proof. intros i j Hi Hj. apply small_tends. intros V. now apply gap_ge. Qed.

(* Move one entry of W: the difference quotients of W are constant. *)
Lemma continuation_C1 F f alpha u beta N W0 x0 delta rho K X i :
  is_C1 F f -> continuation F f alpha u beta N W0 x0 delta rho K X -> (i < N)%nat ->
  C1_around N W0 delta (fun W => X W i).
Proof.
  intros C cont Hi j k _ _. set (E := fun a b => eye a j * eye b k).
  exists (fun W => response f alpha u beta N W (X W) E i). intros W HW. split.
  - apply derive_iff. set (V := fun t a b => W a b + t * E a b).
    set (l := within (fun t : R => t <> 0) (locally 0)).
    assert (LV : matrix_tends l N V W).
    { intros a b _ _. apply (tends_to _ (W a b + 0 * E a b)); [|ring].
      apply tends_plus, tends_mult; try apply tends_const. apply tends_within. }
    apply (tends_ext (fun t => (X (V t) i - X W i) / (t - 0))).
    + apply filter_forall. intros t. do 3 f_equal. do 2 (apply functional_extensionality; intro).
      ring.
    + apply (continuation_derivative F f alpha u beta N C W0 x0 delta rho K X cont V W HW LV
        (fun t => t - 0) E); auto.
      intros a b _ _. apply (tends_ext (fun _ => E a b)); [|apply tends_const].
      apply within_iff. exists 1. split; [lra|]. intros t _ other. unfold V. field. lra.
  - apply (tends_iff (l := small (fun V => gap N N V W))).
    exact (derivative_continuous F f alpha u beta N C W0 x0 delta rho K X cont _ W HW
      (near_matrix N W)
             (fun _ => E) E (matrix_still N E) i Hi).
Qed.

Theorem prop_4_4_holds : prop_4_4.
Proof.
  intros F f alpha u beta N W0 x0 net C g P hyp.
  destruct (continuation_exists F f alpha u beta N C W0 x0 P) as (delta & rho & K & X & cont);
    [now apply hyperbolic_regular|].
  pose proof (continuation_start _ _ _ _ _ _ _ _ P _ _ _ _ cont) as start.
  pose proof (centre_inside _ _ _ _ _ _ _ _ _ _ _ _ cont) as centre.
  assert (persists : small (fun W => gap N N W W0)
            (fun W => attractor N (g W0) x0 -> slower N (J f alpha u beta N W (X W)) 0)).
  { destruct (classic (attractor N (g W0) x0)) as [(_ & St & _)|]; [|now apply filter_forall].
    eapply filter_imp; [|apply (slower_persists F f alpha u beta N C _ W0 X x0 (near_matrix N W0))];
      [easy| |].
    - intros i Hi. rewrite start by easy.
      exact (continuation_continuous _ _ _ _ _ _ _ _ _ _ _ _ cont _ W0 centre
        (near_matrix N W0) i Hi).
    - now apply (hyperbolic_slower F). }
  destruct persists as (d & Hd & persists). pose proof cont as (Hdelta & Hrho & each).
  exists (Rmin delta d), rho, K, X. split; [now apply Rmin_pos|]. split; [easy|]. split.
  - intros i Hi j k Hj Hk.
    destruct (continuation_C1 _ _ _ _ _ _ _ _ _ _ _ _ i C cont Hi j k Hj Hk) as [D HD].
    exists D. intros W [HW _]%Rmin_Rgt. now apply HD.
  - intros W [HW Hd']%Rmin_Rgt. split; [now apply each|]. split.
    + rewrite (distance_ext N _ x0 (X W) (X W0)) by easy. now apply each.
    + intros S attracts. apply (smooth_attractor F f); auto; [|now apply each].
      split; [|split]; auto; apply net.
Qed.

Theorem prop_4_5_holds : prop_4_5.
Proof.
  intros F f alpha u beta r s m e1 B B' sigma e0 y y' C states family A He0 curve a Ha.
  now apply (displacement F f alpha u beta r s m e1 B B' C states family sigma e0 y y').
Qed.

Theorem prop_4_5_inward_holds : prop_4_5_inward.
Proof.
  intros F f alpha u beta s e1 B B' e0 y y' C states family He0 curve L ordered pos.
  assert (rate : forall j, (j < 2)%nat ->
            0 < beta * f (alpha * u + beta * s j) / (1 - beta * f (alpha * u + beta * s j))).
  { intros j Hj. destruct (proj1 states j Hj). apply Rdiv_lt_0_compat; auto. lra. }
  rewrite !(prop_4_5_holds F f alpha u beta 2%nat s 2%nat e1 B B' (fun a => a) e0 y y'),
    !(mul_same 2 _ _ _ _ L);
    auto; try easy.
  generalize (rate 0%nat ltac:(lia)) (rate 1%nat ltac:(lia)). unfold mul, lift, eye. simpl. intros.
  split; nra.
Qed.
