(* The logistic law meets the hypotheses of Theorem 5.1, and of the statements around it. *)
From ThresholdNet Require Export Proofs.Laws Proofs.Derivatives.

Definition logistic_derivative (k : nat) (z : R) :=
  let x := / (1 + exp (- z)) in let f := x * (1 - x) in
  match k with
  | 0%nat => x
  | 1%nat => f
  | 2%nat => f * (1 - 2 * x)
  | 3%nat => f * (1 - 6 * f)
  | _ => f * (1 - 2 * x) * (1 - 12 * f)
  end.

Lemma logistic_derivatives z : smooth_near 4 logistic z /\
  forall k, (k <= 4)%nat -> Derive_n logistic k z = logistic_derivative k z.
Proof.
  apply derivatives_known, filter_forall. intros y. pose proof (exp_pos (- y)). split; [easy|].
  unfold logistic_derivative. split.
  - intros [|[|[|[|k]]]] Hk; [..|lia]; (auto_derive; [repeat split; lra|field; lra]).
  - apply @ex_derive_continuous. auto_derive. repeat split; lra.
Qed.

Theorem example_mode_holds : example_mode.
Proof.
  destruct (logistic_derivatives 0) as [Sm values]. unfold example_mode, mode, beta_c.
  rewrite !values by lia. unfold logistic_derivative. rewrite Ropp_0, exp_0.
  split; [split; [easy|lra]|]. split; [split; [now apply smooth_near_less|lra]|]. split; [field|].
  split; [apply logistic_C1|]. intros r Hr.
  generalize (logistic_increasing 0 r Hr) (logistic_increasing (- r) 0 ltac:(lra)).
  unfold logistic_density. rewrite logistic_zero. intros Up Down.
  exists (Rmax (logistic r * (1 - logistic r)) (logistic (- r) * (1 - logistic (- r)))).
  split; [apply Rmax_lub_lt; nra|]. intros z far.
  assert (side : r <= z \/ z <= - r) by (clear - far; cases).
  destruct side as [H%logistic_cdf|H%logistic_cdf];
    [eapply Rle_trans, Rmax_l|eapply Rle_trans, Rmax_r]; nra.
Qed.

Theorem example_two_fields_holds : example_two_fields.
Proof.
  intros a s NZ. do 2 (split; [do 2 apply smooth_near_less; apply logistic_derivatives|]).
  unfold half_difference. intros Z. assert (a + s = a - s) by (apply logistic_injective; lra). lra.
Qed.
