(* Table 1, by interval arithmetic inside Coq.

   The centre of the square and the matrix below are only proposals. With wrong ones the proof would
   fail, and could not give a wrong answer. *)
From Interval Require Import Tactic.
From ThresholdNet Require Export Proofs.Benchmark Proofs.Chord Proofs.AppendixB.

Theorem table_1_scalar_cusp_holds : table_1_scalar_cusp.
Proof.
  destruct (benchmark_derivatives 2.400000) as [Sm values]; [lra|].
  unfold table_1_scalar_cusp, mode, u_c, beta_c, rounds_to. cbv zeta.
  change (benchmark 2.400000) with (Derive_n benchmark 0 2.400000). rewrite !values by lia.
  unfold benchmark_derivative. replace (2.400000 / 0.8) with 3 by lra. cbv zeta.
  repeat split; auto; try lra; interval with (i_prec 40).
Qed.

Definition near_cusp := square 2.444948316245358428 0.659669508484576362 1e-15.

(* The two equations, times an approximate inverse of their Jacobian. *)
Definition first_row (p q : letters -> R) L := - 21 * p L + 1400 * q L.
Definition second_row (p q : letters -> R) L := - 220 * p L + 95 * q L.

Ltac enclose :=
  unfold first_row, second_row; polynomials; unfold benchmark_letters; project;
  unfold half_sum, half_difference, benchmark_derivative; cbv zeta; interval with (i_prec 80).

Lemma on_the_square a s : near_cusp a s -> let L := benchmark_letters a s in
  0 < s < a /\
  (Rabs (first_row fold_a cusp_a L - 1) <= 1 / 4 /\
    Rabs (first_row fold_s cusp_s L - 0) <= 1 / 4) /\
  (Rabs (second_row fold_a cusp_a L - 0) <= 1 / 4 /\
    Rabs (second_row fold_s cusp_s L - 1) <= 1 / 4) /\
  lm L <> 0 /\ fold_s L <> 0 /\ contact L <> 0.
Proof.
  intros [Ha%Rabs_le_between' Hs%Rabs_le_between'] L. split; [lra|].
  unfold L. repeat split; enclose.
Qed.

Lemma at_the_centre : let L := benchmark_letters 2.444948316245358428 0.659669508484576362 in
  Rabs (first_row fold cusp L) <= 1e-15 / 2 /\ Rabs (second_row fold cusp L) <= 1e-15 / 2.
Proof. split; enclose. Qed.

Lemma benchmark_regular a s : near_cusp a s -> regular_fields benchmark 4 a s.
Proof.
  intros In. destruct (on_the_square a s In) as [range _].
  destruct (benchmark_derivatives (a + s)) as [? Up], (benchmark_derivatives (a - s)) as [? Down];
    try lra. destruct In as [Ha%Rabs_le_between' Hs%Rabs_le_between'].
  do 2 (split; [now apply smooth_near_less|]). unfold coupling_at, half_sum, half_difference.
  change benchmark with (Derive_n benchmark 0) at 1 2 5 6 7 8. rewrite !Up, !Down by lia.
  clear - Ha Hs. repeat split; enclose.
Qed.

Lemma unit_factor k n : k ^ 2 * n = 1 -> 0 < k -> k = sqrt (/ n).
Proof.
  intros norm Hk. assert (n <> 0) by (intros ->; lra). rewrite <- (Rmult_1_l (/ n)), <- norm.
  replace (_ * / n) with (k ^ 2) by now field. rewrite sqrt_pow2; lra.
Qed.

Lemma benchmark_coefficients a s c det : near_cusp a s ->
  cusp_coefficients (two_blocks benchmark 1 4) (stimulus_at benchmark 1 4 a s)
    (coupling_at benchmark 4 a s) (two (benchmark (a + s)) (benchmark (a - s))) c det ->
  rounds_to c 32.762588 /\ rounds_to det 2.355585.
Proof.
  intros In H. pose proof (benchmark_regular a s In) as Regular.
  apply block_coefficients in H as (_ & _ & k & sign & norm & _ & -> & ->); [|lra|lra|easy].
  destruct (regular_letters benchmark 4 a s ltac:(lra) Regular)
    as (_ & _ & _ & _ & _ & _ & _ & _ & ->).
  destruct (on_the_square a s In) as [range _], (benchmark_at a s range) as (_ & -> & Up & Down).
  revert sign norm. unfold half_difference. rewrite Up, Down.
  rewrite !(proj2 (benchmark_derivatives (a + s) ltac:(lra))),
    !(proj2 (benchmark_derivatives (a - s) ltac:(lra))) by lia.
  destruct In as [Ha%Rabs_le_between' Hs%Rabs_le_between']. clear - Ha Hs.
  intros sign norm. apply unit_factor in norm as ->; [split; unfold rounds_to; enclose|].
  eapply Rmult_lt_reg_r; [|rewrite Rmult_0_l; exact sign]. clear - Ha Hs. enclose.
Qed.

Theorem table_1_cusp_holds : table_1_cusp.
Proof.
  set (value := value_at benchmark 4).
  destruct (one_zero
    (value (first_row fold cusp)) (value (first_row fold_a cusp_a))
      (value (first_row fold_s cusp_s))
    (value (second_row fold cusp)) (value (second_row fold_a cusp_a))
      (value (second_row fold_s cusp_s))
    2.444948316245358428 0.659669508484576362 1e-15) as (a & s & In & Z1 & Z2 & _).
  1, 2: intros a s ((Sm & same & _)%benchmark_at & ? & ? & _)%on_the_square;
    (split; [|unfold value, value_at; now rewrite same]);
    pose proof (gradient_fold _ 4 a s (smooth_fields_less _ _ _ _ Sm)) as Gf;
    destruct (gradient_second_order _ 4 a s Sm) as (_ & _ & Gc);
    unfold value, first_row, second_row, value_at in *; (eapply gradient_to; [gradients|ring..]).
  1, 2: destruct (benchmark_at 2.444948316245358428 0.659669508484576362) as (_ & same & _); [lra|];
    unfold value, value_at; rewrite same; apply at_the_centre.
  exists a, s. destruct (on_the_square a s In)
    as ((Sm & same & Up & Down)%benchmark_at & _ & _ & NZ).
  rewrite <- same in NZ. unfold value, value_at, first_row, second_row in Z1, Z2.
  pose proof (benchmark_regular a s In) as Regular.
  assert (Whitney : whitney_cusp (stimulus_at benchmark 1 4) (coupling_at benchmark 4) a s)
    by (apply whitney_intro; try easy; try lra; exact (regular_domain _ _ _ _ Regular)).
  split; [easy|]. split; [|split; [|split; [|split]]].
  5: split; [apply coefficients_exist, Whitney; [lra|lra|easy]|].
  5: intros c det; exact (benchmark_coefficients a s c det In).
  all: destruct In as [Ha%Rabs_le_between' Hs%Rabs_le_between']; clear - Up Down Ha Hs;
    unfold rounds_to, coupling_at, stimulus_at, half_sum, half_difference; rewrite ?Up, ?Down;
    enclose.
Qed.
