(* The logistic, the normal and the Cauchy law have a concave mean density.

   In each case the numerator of k' is a positive multiple of a function that is 0 at s = 0, and
   whose derivative is simpler. *)
From ThresholdNet Require Export Proofs.Laws Proofs.Symmetric.

Lemma from_zero (g g' : R -> R) : g 0 = 0 -> (forall s, is_derive g s (g' s)) ->
  (forall s, 0 <= s -> 0 <= g' s) -> forall s, 0 <= s -> 0 <= g s.
Proof.
  intros Z D sign s Hs. rewrite <- Z at 1. apply (rises g g'); auto. intros. apply sign. lra.
Qed.

Lemma by_formulas (F f f' f'' : R -> R) : cdf F -> (forall s, F s + F (- s) = 1) ->
  (forall z, is_derive F z (f z) /\ is_derive f z (f' z) /\ is_derive f' z (f'' z) /\
     ex_derive f'' z) ->
  (forall s, 0 < s -> f' s < 0 /\ 0 <= bend s ((F s - 1 / 2) / s) (f s) (f' s) (f'' s)) ->
  symmetric_law F f 0 /\ concave_mean F f 0.
Proof.
  intros HF mirror D signs.
  set (h := fun j : nat => match j with 0 => F | 1 => f | 2 => f' | _ => f'' end%nat).
  assert (known : forall z, smooth_near 3 F z /\ forall j, (j <= 3)%nat -> Derive_n F j z = h j z).
  { intros z. apply derivatives_known, filter_forall. intros y. split; [easy|].
    split; [intros [|[|[|j]]] Hj; [apply D..|lia]|apply @ex_derive_continuous, D]. }
  assert (Law : symmetric_law F f 0).
  { split; [easy|]. split; [intros z; destruct (D z) as (? & ?%derive_continuous & _); easy|].
    split; [intros s; now rewrite Rplus_0_l, Rminus_0_l|].
    intros z Hz _. destruct (known z) as [? ->]; [|lia]. split; [easy|now apply signs]. }
  split; [easy|]. apply (concave_iff F f 0 Law). intros s Hs _. unfold mean_density.
  rewrite Rplus_0_l, !(proj2 (known s)) by lia. now apply signs.
Qed.

(* Wilker's inequality for hyperbolic functions, in w = 2 s. Its fourth derivative is w sinh w. *)
Lemma wilker w : 0 <= w -> 0 <= w ^ 2 + w * sinh w - 4 * cosh w + 4.
Proof.
  revert w.
  apply (from_zero _ (fun w => 2 * w + w * cosh w - 3 * sinh w)); cycle 2.
  apply (from_zero _ (fun w => 2 + w * sinh w - 2 * cosh w)); cycle 2.
  apply (from_zero _ (fun w => w * cosh w - sinh w)); cycle 2.
  apply (from_zero _ (fun w => w * sinh w)); cycle 2.
  { intros w Hw. pose proof (exp_monotone (- w) w). unfold sinh. nra. }
  all: try (rewrite ?sinh_0, ?cosh_0; lra).
  all: intros w; auto_derive; [easy|ring].
Qed.

Theorem example_symmetric_holds : example_symmetric.
Proof.
  unfold example_symmetric. rewrite <- and_assoc. split.
  2:{ unfold logistic_density. rewrite Rplus_0_l, (proj1 (logistic_ln 3 ltac:(lra))).
      pose proof ln_3_bounds. lra. }
  apply (by_formulas _ _ (fun z => logistic_density z * (1 - 2 * logistic z))
    (fun z => logistic_density z * (1 - 6 * logistic_density z)) logistic_cdf); intros s;
    pose proof (exp_pos s); pose proof (exp_pos (- s)).
  - unfold logistic. rewrite Ropp_involutive, exp_Ropp. field. lra.
  - unfold logistic_density, logistic.
    split; [|split; [|split]]; auto_derive; try (repeat split; lra); field; lra.
  - intros Hs. pose proof (logistic_range s). pose proof (logistic_increasing 0 s Hs) as high.
    rewrite logistic_zero in high.
    assert (Hf : 0 < logistic_density s) by (unfold logistic_density; nra).
    split; [nra|]. pose proof (wilker (2 * s) ltac:(lra)) as W. set (w := _ + 4) in W.
    replace (bend _ _ _ _ _) with (w * (logistic_density s ^ 3 / (2 * s))).
    + apply Rmult_le_pos, Rlt_le, Rdiv_lt_0_compat; [easy|now apply pow_lt|lra].
    + unfold w, bend, logistic_density, logistic, sinh, cosh. rewrite !exp_Ropp.
      replace (exp (2 * s)) with (exp s * exp s) by (rewrite <- exp_plus; f_equal; ring). field.
      lra.
Qed.

Theorem ext_every_feedback_normal_holds : ext_every_feedback_normal.
Proof.
  unfold ext_every_feedback_normal. set (f := fun z => exp (- z ^ 2 / 2) / sqrt (2 * PI)).
  intros F HF D centre. change (forall z, is_derive F z (f z)) in D.
  assert (root : 0 < sqrt (2 * PI)) by (apply sqrt_lt_R0, Rgt_2PI_0).
  assert (Hf : forall z, 0 < f z) by (intros; apply Rdiv_lt_0_compat; [apply exp_pos|easy]).
  assert (Df : forall z, is_derive f z (- z * f z)).
  { intros z. unfold f. auto_derive; [easy|]. unfold Rdiv. simpl. field. lra. }
  assert (even : forall z, f (- z) = f z) by (intros; unfold f; do 2 f_equal; field).
  clearbody f.
  assert (VF : forall z, Derive (fun x : R => F x) z = f z) by (intros; apply is_derive_unique, D).
  assert (Vf : forall z, Derive (fun x : R => f x) z = - z * f z)
    by (intros; apply is_derive_unique, Df).
  assert (EF : forall z, ex_derive (fun x : R => F x) z) by (eexists; apply D).
  assert (Ef : forall z, ex_derive (fun x : R => f x) z) by (eexists; apply Df).
  apply (by_formulas F f (fun z => - z * f z) (fun z => (z ^ 2 - 1) * f z) HF).
  - assert (flat : forall z, is_derive (fun s => F s + F (- s)) z 0).
    { intros z. auto_derive; [auto|]. rewrite !VF, even. ring. }
    intros s. destruct (MVT_gen (fun s => F s + F (- s)) 0 s (fun _ => 0)) as (z & _ & E); auto.
    + intros. apply continuity_pt_filterlim. exact (derive_continuous _ _ _ (flat _)).
    + rewrite Ropp_0 in E. lra.
  - intros z. do 2 (split; [easy|]). split; auto_derive; auto. rewrite Vf. ring.
  - intros s Hs. pose proof (Hf s). split; [nra|].
    assert (above : forall s, 0 <= s -> 0 <= F s - 1 / 2 - s * f s).
    { apply (from_zero _ (fun s => s ^ 2 * f s)); [lra|..]; intros z; [|pose proof (Hf z); nra].
      auto_derive; [auto|]. rewrite VF, Vf. ring. }
    assert (sign : forall s, 0 <= s -> 0 <= 3 * s * f s + (s ^ 2 - 3) * (F s - 1 / 2)).
    { apply (from_zero _ (fun s => 2 * s * (F s - 1 / 2 - s * f s))); [lra|..]; intros z;
        [|specialize (above z); nra].
      auto_derive; [auto|]. rewrite VF, Vf. ring. }
    replace (bend _ _ _ _ _) with (f s * (3 * s * f s + (s ^ 2 - 3) * (F s - 1 / 2)))
      by (unfold bend; field; lra).
    apply Rmult_le_pos; [|apply sign]; lra.
Qed.

Lemma arctangent_bound s : 0 <= s -> 0 <= s * (s ^ 2 + 3) / (1 + s ^ 2) + (s ^ 2 - 3) * atan s.
Proof.
  assert (P : forall s, 0 < 1 + s ^ 2) by (intros; nra).
  assert (inner : forall s, 0 <= s -> 0 <= atan s + (s ^ 3 - s) / (1 + s ^ 2) ^ 2).
  { apply (from_zero _ (fun s => 8 * s ^ 2 / (1 + s ^ 2) ^ 3)); [rewrite atan_0; lra|..]; intros z.
    - specialize (P z). auto_derive; [nra|field; lra].
    - intros _. apply Rle_div_r; [apply pow_lt, P|nra]. }
  revert s. apply (from_zero _ (fun s => 2 * s * (atan s + (s ^ 3 - s) / (1 + s ^ 2) ^ 2)));
    [rewrite atan_0; lra|..]; intros z.
  - specialize (P z). auto_derive; [lra|field; lra].
  - specialize (inner z). nra.
Qed.

Theorem ext_every_feedback_cauchy_holds : ext_every_feedback_cauchy.
Proof.
  pose proof PI_RGT_0 as pi. assert (P : forall s, 0 < 1 + s ^ 2) by (intros; nra).
  assert (inverse : 0 < / PI /\ PI * / PI = 1) by (split; [now apply Rinv_0_lt_compat|field; lra]).
  apply (by_formulas _ _ (fun z => - (2 * z / (PI * (1 + z ^ 2) ^ 2)))
                         (fun z => (6 * z ^ 2 - 2) / (PI * (1 + z ^ 2) ^ 3))).
  - split; [intros z; pose proof (atan_bound z); nra|].
    intros a b [lt%atan_increasing| ->]; nra.
  - intros s. rewrite atan_opp. lra.
  - intros z. specialize (P z). split; [|split; [|split]]; auto_derive; try (field; lra);
      repeat split; repeat (lra || apply Rmult_integral_contrapositive_currified).
  - intros s Hs. specialize (P s).
    split; [apply Ropp_lt_gt_0_contravar, Rdiv_lt_0_compat, Rmult_lt_0_compat, pow_lt; lra|].
    pose proof (arctangent_bound s ltac:(lra)) as W. set (w := _ + _ * atan s) in W.
    replace (bend _ _ _ _ _) with (w * (2 / (PI ^ 2 * (1 + s ^ 2) ^ 3)))
      by (unfold w, bend; field; lra).
    apply Rmult_le_pos, Rlt_le, Rdiv_lt_0_compat, Rmult_lt_0_compat; try apply pow_lt; lra.
Qed.
