(* The polynomials of Appendix A, and their derivatives, in the letters that they depend on. *)
From ThresholdNet Require Export Model.TwoBlocks Proofs.Plane Proofs.Derivatives.

(* beta, s, m = D - s A, n = 1 - beta A, and C, P and Q as in Appendix A. T and V are the half sum
   and the half difference of f''. *)
Record letters :=
  Letters { lb : R; ls : R; lm : R; ln' : R; lC : R; lP : R; lQ : R; lT : R; lV : R }.

Section Polynomials.
Variable L : letters.
Let b := lb L. Let s := ls L. Let m := lm L. Let n := ln' L.
Let C := lC L. Let P := lP L. Let Q := lQ L. Let T := lT L. Let V := lV L.

(* The paper's R, and its partial derivatives. *)
Definition fold := b * s * C * C - n * m.
Definition fold_a := 2 * b * s * C * Q + b * P * m - n * (C - s * P).
Definition fold_s := b * C * C + 2 * b * s * C * P + b * Q * m + n * s * Q.
Definition fold_aa :=
  2 * b * s * (Q * Q + C * V) + b * T * m + 2 * b * P * (C - s * P) - n * (Q - s * T).
Definition fold_as := 3 * b * C * Q + 2 * b * s * C * T + b * V * m + n * s * V.
Definition fold_ss :=
  4 * b * C * P + 2 * b * s * (P * P + C * V - Q * Q) + b * T * m + n * (Q + s * T).

(* The left side of the cusp equation, and its partial derivatives. *)
Definition cusp := m * fold_a + s * C * fold_s.
Definition cusp_a := (C - s * P) * fold_a + m * fold_aa + s * Q * fold_s + s * C * fold_as.
Definition cusp_s := (C + s * P) * fold_s + m * fold_as - s * Q * fold_a + s * C * fold_ss.

(* The derivative of cusp along the kernel. *)
Definition contact := m * cusp_a + s * C * cusp_s.

(* The letters at the mirror image (a, - s). *)
Definition mirrored := Letters b (- s) (- m) n (- C) P (- Q) T (- V).

(* Each letter over the power of t that it vanishes with at the scalar cusp. *)
Definition scaled (t : R) :=
  Letters b (s / t) (m / t ^ 3) (n / t ^ 2) (C / t ^ 2) (P / t) (Q / t) T V.

End Polynomials.

Ltac polynomials :=
  unfold contact, cusp_a, cusp_s, cusp, fold_aa, fold_as, fold_ss, fold_a, fold_s, fold.

Ltac project := cbn [lb ls lm ln' lC lP lQ lT lV].

Lemma mirrored_parity L :
  fold (mirrored L) = - fold L /\ fold_s (mirrored L) = fold_s L /\
  cusp (mirrored L) = cusp L /\ contact (mirrored L) = - contact L.
Proof. polynomials. unfold mirrored. project. repeat split; ring. Qed.

Section Homogeneous.
Variables (L : letters) (t : R).
Hypothesis Ht : t <> 0.
Ltac weigh := polynomials; unfold scaled; project; now field.

Lemma fold_scaled : fold L = t ^ 5 * fold (scaled L t).  Proof. weigh. Qed.
Lemma fold_a_scaled : fold_a L = t ^ 4 * fold_a (scaled L t).  Proof. weigh. Qed.
Lemma fold_s_scaled : fold_s L = t ^ 4 * fold_s (scaled L t).  Proof. weigh. Qed.
Lemma fold_aa_scaled : fold_aa L = t ^ 3 * fold_aa (scaled L t).  Proof. weigh. Qed.
Lemma fold_as_scaled : fold_as L = t ^ 3 * fold_as (scaled L t).  Proof. weigh. Qed.
Lemma fold_ss_scaled : fold_ss L = t ^ 3 * fold_ss (scaled L t).  Proof. weigh. Qed.
Lemma cusp_scaled : cusp L = t ^ 7 * cusp (scaled L t).  Proof. weigh. Qed.
Lemma cusp_a_scaled : cusp_a L = t ^ 6 * cusp_a (scaled L t).  Proof. weigh. Qed.
Lemma cusp_s_scaled : cusp_s L = t ^ 6 * cusp_s (scaled L t).  Proof. weigh. Qed.
Lemma contact_scaled : contact L = t ^ 9 * contact (scaled L t).  Proof. weigh. Qed.

End Homogeneous.

Section Law.
Variables (F : R -> R) (beta : R).

(* F is C^n near both fields. *)
Definition smooth_fields n a s := smooth_near n F (a + s) /\ smooth_near n F (a - s).

Definition letters_at a s :=
  let A := half_sum (Derive_n F 1) a s in
  Letters beta s (half_difference F a s - s * A) (1 - beta * A)
    (half_difference (Derive_n F 1) a s)
    (half_sum (Derive_n F 2) a s) (half_difference (Derive_n F 2) a s)
    (half_sum (Derive_n F 3) a s) (half_difference (Derive_n F 3) a s).

Definition value_at (p : letters -> R) : planar := fun a s => p (letters_at a s).

Lemma half_sum_mirror g a s : half_sum g a (- s) = half_sum g a s.
Proof. unfold half_sum, Rminus. rewrite Ropp_involutive. lra. Qed.

Lemma half_difference_mirror g a s : half_difference g a (- s) = - half_difference g a s.
Proof. unfold half_difference, Rminus. rewrite Ropp_involutive. lra. Qed.

Lemma letters_mirror a s : letters_at a (- s) = mirrored (letters_at a s).
Proof.
  unfold letters_at, mirrored. project. rewrite !half_sum_mirror, !half_difference_mirror.
  f_equal. ring.
Qed.

Lemma smooth_fields_less n a s : smooth_fields (S n) a s -> smooth_fields n a s.
Proof. intros [? ?]. split; now apply smooth_near_less. Qed.

Lemma gradient_halves n k a s : smooth_fields n a s -> (k < n)%nat ->
  let even := half_sum (Derive_n F (S k)) a s in
  let odd := half_difference (Derive_n F (S k)) a s in
  gradient (half_sum (Derive_n F k)) a s even odd /\
  gradient (half_difference (Derive_n F k)) a s odd even.
Proof.
  intros [Up Down] Hk. apply (smooth_near_derive _ _ _ k) in Up, Down; auto.
  eapply (gradient_apply a s _ (fun a s => a + s)) in Up; [|gradients].
  eapply (gradient_apply a s _ (fun a s => a - s)) in Down; [|gradients].
  unfold half_sum, half_difference. split; (eapply gradient_to; [gradients|field|field]).
Qed.

Lemma gradient_law n a s : smooth_fields (S n) a s ->
  let A := half_sum (Derive_n F 1) a s in let C := half_difference (Derive_n F 1) a s in
  gradient (half_sum F) a s A C /\ gradient (half_difference F) a s C A.
Proof. intros H. apply (gradient_halves (S n) 0 a s H). lia. Qed.

Ltac differentiate :=
  unfold value_at; polynomials; unfold letters_at; project;
  eapply gradient_to; [gradients|cbv beta; ring|cbv beta; ring].

Lemma gradient_fold a s :
  smooth_fields 2 a s -> gradient (value_at fold) a s (value_at fold_a a s) (value_at fold_s a s).
Proof.
  intros H. destruct (gradient_law 1 a s H), (gradient_halves 2 1 a s H); [lia|]. differentiate.
Qed.

Lemma gradient_second_order a s : smooth_fields 3 a s ->
  gradient (value_at fold_a) a s (value_at fold_aa a s) (value_at fold_as a s) /\
  gradient (value_at fold_s) a s (value_at fold_as a s) (value_at fold_ss a s) /\
  gradient (value_at cusp) a s (value_at cusp_a a s) (value_at cusp_s a s).
Proof.
  intros H. destruct (gradient_law 2 a s H), (gradient_halves 3 1 a s H),
    (gradient_halves 3 2 a s H); try lia. split; [|split]; differentiate.
Qed.

End Law.
