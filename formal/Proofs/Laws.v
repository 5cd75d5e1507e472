(* The two laws of the examples. *)
From ThresholdNet Require Export Statements.Examples Proofs.Existence.

Lemma logistic_range z : 0 < logistic z < 1.
Proof.
  pose proof (exp_pos (- z)). split; [apply Rinv_0_lt_compat; lra|].
  rewrite <- Rinv_1. apply Rinv_lt_contravar; lra.
Qed.

Lemma logistic_increasing a b : a < b -> logistic a < logistic b.
Proof.
  intros lt. generalize (exp_pos (- b)) (exp_increasing (- b) (- a) ltac:(lra)). intros.
  apply Rinv_lt_contravar; nra.
Qed.

Lemma logistic_injective a b : logistic a = logistic b -> a = b.
Proof.
  intros E. destruct (Rtotal_order a b) as [lt%logistic_increasing|[|lt%logistic_increasing]]; lra.
Qed.

Lemma logistic_cdf : cdf logistic.
Proof.
  split; [intros z; pose proof (logistic_range z); lra|].
  intros a b [lt%logistic_increasing| ->]; lra.
Qed.

Lemma logistic_C1 : is_C1 logistic logistic_density.
Proof.
  intros z. pose proof (exp_pos (- z)). unfold logistic_density, logistic. split.
  - auto_derive; [lra|field; lra].
  - apply (ex_derive_continuous (fun z => / (1 + exp (- z)) * (1 - / (1 + exp (- z))))).
    auto_derive. lra.
Qed.

Lemma logistic_ln k : 0 < k -> logistic (ln k) = k / (1 + k) /\ logistic (- ln k) = 1 / (1 + k).
Proof.
  intros Hk. unfold logistic. rewrite Ropp_involutive, exp_Ropp, exp_ln by easy. split; field; lra.
Qed.

Lemma logistic_zero : logistic 0 = 1 / 2.
Proof. unfold logistic. rewrite Ropp_0, exp_0. field. Qed.

Lemma logistic_law : continuous_law logistic.
Proof.
  split; [apply logistic_cdf|]. split; [intros z; eapply derive_continuous, logistic_C1|].
  assert (tail : forall e, 0 < e -> logistic (- ln (/ e)) < e /\ 1 - e < logistic (ln (/ e))).
  { intros e He. destruct (logistic_ln (/ e)) as [-> ->]; [now apply Rinv_0_lt_compat|].
    assert (0 < / e) by now apply Rinv_0_lt_compat. assert (e * / e = 1) by (field; lra).
    split; [apply Rlt_div_l|apply Rlt_div_r]; lra. }
  split; apply is_lim_spec; intros e; destruct (tail e (cond_pos e)) as [low high];
    [exists (- ln (/ e))|exists (ln (/ e))]; intros z far%logistic_increasing;
    pose proof (logistic_range z); cases.
Qed.

Lemma ln_3_bounds : 0 < ln 3 < 4 / 3.
Proof.
  split; [rewrite <- ln_1; apply ln_increasing; lra|].
  rewrite <- (ln_exp (4 / 3)). apply ln_increasing; [lra|].
  replace (4 / 3) with (1 / 3 + 1 / 3 + (1 / 3 + 1 / 3)) by lra. rewrite !exp_plus.
  pose proof (exp_ineq1_le (1 / 3)). assert (16 / 9 <= exp (1 / 3) * exp (1 / 3)) by nra. nra.
Qed.

Definition root_law z := Rmin 1 (sqrt z).

Lemma root_law_law : continuous_law root_law.
Proof.
  unfold root_law. split; [split|split; [|split]].
  - intros z. pose proof (sqrt_pos z). cases.
  - intros a b le%sqrt_le_1_alt. cases.
  - intros z. apply (continuous_comp sqrt (Rmin 1)); [apply continuous_sqrt|].
    apply (lipschitz_continuous _ 1). intros. cases.
  - apply (is_lim_ext_loc (fun _ => 0)); [|apply is_lim_const]. exists 0. intros z neg.
    rewrite sqrt_neg_0 by lra. cases.
  - apply (is_lim_ext_loc (fun _ => 1)); [|apply is_lim_const]. exists 1.
    intros z large%Rlt_le%sqrt_le_1_alt.
    rewrite sqrt_1 in large. cases.
Qed.
