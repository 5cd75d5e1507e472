(* The derivatives of the gamma benchmark, and its letters, as formulas. *)
From ThresholdNet Require Export Statements.Section6 Proofs.AppendixA.

Definition benchmark_derivative (k : nat) (z : R) :=
  let y := z / 0.8 in let e := exp (- y) in
  match k with
  | 0%nat => 1 - e * (1 + y + y ^ 2 / 2 + y ^ 3 / 6)
  | 1%nat => e * y ^ 3 / (6 * 0.8)
  | 2%nat => e * y ^ 2 * (3 - y) / (6 * 0.8 ^ 2)
  | 3%nat => e * y * (6 - 6 * y + y ^ 2) / (6 * 0.8 ^ 3)
  | _ => e * (6 - 18 * y + 9 * y ^ 2 - y ^ 3) / (6 * 0.8 ^ 4)
  end.

Lemma benchmark_derivatives z : 0 < z -> smooth_near 4 benchmark z /\
  forall k, (k <= 4)%nat -> Derive_n benchmark k z = benchmark_derivative k z.
Proof.
  intros Hz. apply derivatives_known. generalize (open_gt 0 z Hz). apply filter_imp. intros y Hy.
  unfold benchmark, benchmark_derivative. split; [destruct (Rle_dec y 0); [lra|easy]|]. split.
  - replace 0.8 with (4 / 5) by lra.
    intros [|[|[|[|k]]]] Hk; [..|lia]; (auto_derive; [easy|unfold Rdiv; field]).
  - apply @ex_derive_continuous. now auto_derive.
Qed.

Theorem example_benchmark_holds : example_benchmark.
Proof.
  intros z [Sm values]%benchmark_derivatives.
  eapply derive_to; [apply (smooth_near_derive 4 benchmark z 0 Sm); lia|]. rewrite values by lia.
  unfold benchmark_derivative. replace (- z / 0.8) with (- (z / 0.8)) by lra. field. lra.
Qed.

Definition benchmark_letters (a s : R) :=
  let even := fun k => half_sum (benchmark_derivative k) a s in
  let odd := fun k => half_difference (benchmark_derivative k) a s in
  Letters 4 s (odd 0%nat - s * even 1%nat) (1 - 4 * even 1%nat) (odd 1%nat)
          (even 2%nat) (odd 2%nat) (even 3%nat) (odd 3%nat).

Lemma benchmark_at a s : 0 < s < a ->
  smooth_fields benchmark 3 a s /\ letters_at benchmark 4 a s = benchmark_letters a s /\
  benchmark (a + s) = benchmark_derivative 0 (a + s) /\
  benchmark (a - s) = benchmark_derivative 0 (a - s).
Proof.
  intros H. destruct (benchmark_derivatives (a + s)) as [? Up], (benchmark_derivatives (a - s))
    as [? Down];
    try lra. split; [split; now apply smooth_near_less|].
  unfold benchmark_letters, half_sum, half_difference. now rewrite <- !Up, <- !Down by lia.
Qed.
