(* The continued equilibrium is continuously differentiable along any motion of W. *)
From ThresholdNet Require Export Proofs.Implicit.

Section Smoothness.
Variables (F f : R -> R) (alpha u beta : R) (N : nat).
Hypothesis C : is_C1 F f.
Variables (W0 : matrix) (x0 : vector).
Hypothesis P0 : equilibrium N (G F alpha u beta N W0) x0.
Variables (delta rho K : R) (X : matrix -> vector).
Hypothesis cont : continuation F f alpha u beta N W0 x0 delta rho K X.

Lemma centre_inside : gap N N W0 W0 < delta.
Proof. rewrite gap_refl. apply cont. Qed.

Lemma continuation_start : equal N x0 (X W0).
Proof. apply (proj2 (proj2 cont) W0 centre_inside); auto. rewrite distance_refl. apply cont. Qed.

Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (V : T -> matrix) (W : matrix).
Hypotheses (HW : gap N N W W0 < delta) (LV : matrix_tends l N V W).

Lemma stays_inside : l (fun t => gap N N (V t) W0 < delta).
Proof.
  generalize (tends_lt _ _ (delta - gap N N W W0) (tends_gap N V W LV) ltac:(lra)).
  apply filter_imp.
  intros t. generalize (gap_triangle N (V t) W W0). lra.
Qed.

Lemma continuation_continuous : vector_tends l N (fun t => X (V t)) (X W).
Proof.
  intros i Hi. apply (tends_squeeze _ _ (fun t => K * gap N N (V t) W)).
  - generalize stays_inside. apply filter_imp. intros t HV.
    eapply Rle_trans; [apply distance_ge, Hi|now apply cont].
  - apply (tends_to _ (K * 0)); [|ring]. limits. now apply tends_gap.
Qed.

Lemma continuation_derivative (h : T -> R) A :
  matrix_tends l N (fun t i j => (V t i j - W i j) / h t) A ->
  vector_tends l N (fun t i => (X (V t) i - X W i) / h t) (response f alpha u beta N W (X W) A).
Proof.
  intros LA. destruct (proj2 (proj2 cont) W HW) as ([P _] & reg & _).
  apply (quotients_tend F f alpha u beta N C V W (fun t => X (V t)) (X W) h A);
    auto using continuation_continuous, response_spec.
  generalize stays_inside. apply filter_imp. intros t HV. now apply cont.
Qed.

Lemma derivative_continuous A A0 :
  matrix_tends l N A A0 -> vector_tends l N (fun t => response f alpha u beta N (V t) (X (V t))
    (A t)) (response f alpha u beta N W (X W) A0).
Proof.
  intros LA. destruct (proj2 (proj2 cont) W HW) as (_ & reg & _).
  apply (responses_tend F f alpha u beta N C V W (fun t => X (V t)) (X W) A A0);
    auto using continuation_continuous, response_spec.
  generalize stays_inside. apply filter_imp. intros t HV. now apply response_spec, cont.
Qed.

End Smoothness.
