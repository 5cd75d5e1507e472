(* An unequal equilibrium of two blocks is linearly stable on one side of the fold, R < 0. *)
From Coq Require Import Nsatz.
From ThresholdNet Require Export Proofs.Section5.

Definition determinant (A : matrix) :=
  A 0%nat 0%nat * A 1%nat 1%nat - A 0%nat 1%nat * A 1%nat 0%nat.

Lemma stable_determinant A : linearly_stable 2 A -> 0 < determinant A.
Proof.
  unfold determinant. set (a := A 0%nat 0%nat). set (b := A 0%nat 1%nat). set (c := A 1%nat 0%nat).
  set (d := A 1%nat 1%nat). intros St. apply Rnot_le_lt. intros N.
  set (disc := (a + d) ^ 2 - 4 * (a * d - b * c)). pose proof (pow2_ge_0 (a + d)).
  pose proof (pow2_sqrt disc ltac:(unfold disc; lra)) as root. pose proof (sqrt_pos disc).
  set (rate := (a + d + sqrt disc) / 2). unfold disc at 2 in root.
  assert (zero : (rate - a) * (rate - d) = b * c) by (unfold rate; lra).
  assert (eigen : forall x y, x <> 0 \/ y <> 0 -> a * x + b * y = rate * x ->
                    c * x + d * y = rate * y -> False).
  { intros x y NZ E0 E1. enough (rate < 0) by (unfold rate in *; nra). apply (St rate 0).
    exists (two x y), (const 0). split; [destruct NZ; [exists 0%nat|exists 1%nat]; auto|].
    rewrite !equal_two. unfold mul, const. simpl. fold a b c d. lra. }
  destruct (classic (b <> 0 \/ rate - a <> 0)) as [NZ|[Zb%NNPP Za%NNPP]%not_or_and];
    [apply (eigen _ _ NZ); lra|].
  destruct (classic (rate - d <> 0 \/ c <> 0)) as [NZ|[Zd%NNPP Zc%NNPP]%not_or_and];
    [apply (eigen _ _ NZ)|apply (eigen 1 0)]; lra.
Qed.

(* With a trace that is not negative, the larger eigenvalue would have such a real part too. *)
Lemma stable_trace A : linearly_stable 2 A -> A 0%nat 0%nat + A 1%nat 1%nat < 0.
Proof.
  intros St. pose proof (stable_determinant A St) as det. unfold determinant in det.
  set (a := A 0%nat 0%nat) in *. set (b := A 0%nat 1%nat) in *. set (c := A 1%nat 0%nat) in *.
  set (d := A 1%nat 1%nat) in *. set (disc := (a - d) ^ 2 + 4 * b * c).
  destruct (Req_dec b 0) as [Z|NZ].
  { enough (d < 0) by nra. apply (St d 0). exists (two 0 1), (const 0).
    split; [exists 1%nat; simpl; split; [lia|lra]|].
    rewrite !equal_two. unfold mul, const. simpl. fold a b c d. lra. }
  assert (root : forall re im, im * (2 * re - a - d) = 0 ->
    (re - a) * (re - d) - im * im = b * c -> re < 0).
  { intros re im Ei Er. apply (St re im). exists (two b (re - a)), (two 0 im).
    split; [exists 0%nat; auto|]. rewrite !equal_two. unfold mul. simpl. fold a b c d. lra. }
  destruct (Rle_dec 0 disc) as [real|complex].
  - pose proof (pow2_sqrt disc real) as square. pose proof (sqrt_pos disc).
    unfold disc at 2 in square.
    specialize (root ((a + d + sqrt disc) / 2) 0). lra.
  - pose proof (pow2_sqrt (- disc) ltac:(lra)) as square. unfold disc at 2 in square.
    specialize (root ((a + d) / 2) (sqrt (- disc) / 2)). lra.
Qed.

Lemma determinant_stable A :
  A 0%nat 0%nat + A 1%nat 1%nat < 0 -> 0 < determinant A -> linearly_stable 2 A.
Proof.
  intros trace det re im (p & q & (i & Hi & NZ) & Ep%equal_two & Eq%equal_two).
  unfold mul in *. simpl in *. destruct Ep as [P0 P1], Eq as [Q0 Q1].
  set (X := re * re - im * im - (A 0%nat 0%nat + A 1%nat 1%nat) * re + determinant A).
  set (Y := im * (re + re - (A 0%nat 0%nat + A 1%nat 1%nat))).
  assert (root : (X * X + Y * Y) * p i = 0 /\ (X * X + Y * Y) * q i = 0).
  { assert (X * p i = Y * q i /\ X * q i = - Y * p i) as [E1 E2]; [|clear - E1 E2; split; nsatz].
    unfold X, Y, determinant. clear - Hi P0 P1 Q0 Q1.
    destruct i as [|[|i]]; [..|lia]; clear Hi; split; nsatz. }
  assert (Z : X * X + Y * Y = 0)
    by (destruct root as [[?|?]%Rmult_integral [?|?]%Rmult_integral]; tauto).
  apply Rplus_sqr_eq_0 in Z as [ZX [-> | ?]%Rmult_integral]; [|lra]. unfold X in ZX.
  clear - ZX trace det. nra.
Qed.

Section Jacobian.
Variables (F f : R -> R) (alpha beta a s u : R) (x : vector).
Hypotheses (C1 : is_C1 F f) (Hb : beta <> 0) (HD : half_difference F a s <> 0).
Let B := duo (coupling_at F beta a s).
Hypothesis fields : equal 2 (local_field alpha u beta 2 B x) (two (a + s) (a - s)).
Let A := J f alpha u beta 2 B x.
Let L := letters_at F beta a s.

Lemma jacobian_letters :
  determinant A = - fold L / half_difference F a s /\
  A 0%nat 0%nat + A 1%nat 1%nat = - ln' L - lm L / half_difference F a s.
Proof.
  unfold determinant, A, J. rewrite !fields by lia. unfold B, L, fold, letters_at, coupling_at.
  project. revert HD. generalize (half_difference F a s). intros D HD.
  unfold half_sum, half_difference.
  rewrite !(is_derive_unique _ _ _ (proj1 (C1 _)) : Derive_n F 1 _ = _). unfold eye. simpl.
  split; now field.
Qed.

End Jacobian.
