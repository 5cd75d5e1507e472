(* Table 1, by interval arithmetic inside Coq.

   The centre of the square and the matrix below are only proposals. With wrong ones the proof would
   fail, and could not give a wrong answer. *)
From Interval Require Import Tactic.
From ThresholdNet Require Export Proofs.Benchmark Proofs.Chord.

Theorem table_1_scalar_cusp_holds : table_1_scalar_cusp.
Proof.
  destruct (benchmark_derivatives 2.400000) as [Sm values]; [lra|].
  unfold table_1_scalar_cusp, mode, u_c, beta_c, rounds_to. cbv zeta.
  change (benchmark 2.400000) with (Derive_n benchmark 0 2.400000). rewrite !values by lia.
  unfold benchmark_derivative. replace (2.400000 / 0.8) with 3 by lra. cbv zeta.
  repeat split; auto; try lra; interval with (i_prec 40).
Qed.

Definition near_cusp := square 2.444948316245 0.659669508485 0.00000001.

(* The two equations, times an approximate inverse of their Jacobian. *)
Definition first_row (p q : letters -> R) L := - 21 * p L + 1400 * q L.
Definition second_row (p q : letters -> R) L := - 220 * p L + 95 * q L.

Ltac enclose :=
  unfold first_row, second_row; polynomials; unfold benchmark_letters; project;
  unfold half_sum, half_difference, benchmark_derivative; cbv zeta; interval with (i_prec 56).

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

Lemma at_the_centre : let L := benchmark_letters 2.444948316245 0.659669508485 in
  Rabs (first_row fold cusp L) <= 0.00000001 / 2 /\ Rabs (second_row fold cusp L) <= 0.00000001 / 2.
Proof. split; enclose. Qed.

Theorem table_1_cusp_holds : table_1_cusp.
Proof.
  set (value := value_at benchmark 4).
  destruct (one_zero
    (value (first_row fold cusp)) (value (first_row fold_a cusp_a))
      (value (first_row fold_s cusp_s))
    (value (second_row fold cusp)) (value (second_row fold_a cusp_a))
      (value (second_row fold_s cusp_s))
    2.444948316245 0.659669508485 0.00000001) as (a & s & In & Z1 & Z2 & _).
  1, 2: intros a s ((Sm & same & _)%benchmark_at & ? & ? & _)%on_the_square;
    (split; [|unfold value, value_at; now rewrite same]);
    pose proof (gradient_fold _ 4 a s (smooth_fields_less _ _ _ _ Sm)) as Gf;
    destruct (gradient_second_order _ 4 a s Sm) as (_ & _ & Gc);
    unfold value, first_row, second_row, value_at in *; (eapply gradient_to; [gradients|ring..]).
  1, 2: destruct (benchmark_at 2.444948316245 0.659669508485) as (_ & same & _); [lra|];
    unfold value, value_at; rewrite same; apply at_the_centre.
  exists a, s. destruct (on_the_square a s In)
    as ((Sm & same & Up & Down)%benchmark_at & _ & _ & NZ).
  rewrite <- same in NZ. unfold value, value_at, first_row, second_row in Z1, Z2.
  destruct In as [Ha%Rabs_le_between' Hs%Rabs_le_between'].
  split; [apply whitney_intro; try easy; try lra; split; [easy|]|repeat split];
    clear - Up Down Ha Hs;
    unfold rounds_to, coupling_at, stimulus_at, half_sum, half_difference; rewrite ?Up, ?Down;
      enclose.
Qed.
