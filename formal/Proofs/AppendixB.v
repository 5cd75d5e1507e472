(* At a solution of the cusp equations, the cubic coefficient is a multiple of Whitney's term, and
   the unfolding determinant is a multiple of the slope of Phi. Neither factor is zero. *)
From ThresholdNet Require Export Proofs.Coefficients.

Ltac nonzero :=
  repeat first [assumption|apply pow_nonzero|apply Rinv_neq_0_compat|
                apply Rmult_integral_contrapositive_currified]; lra.

Lemma zero_factor k x : k <> 0 -> k * x = 0 <-> x = 0.
Proof. intros NZ. split; [now apply cancel|intros ->; ring]. Qed.

Section Fields.
Variables (F : R -> R) (alpha beta a s : R).
Hypotheses (Ha : alpha <> 0) (Hb : beta <> 0) (Regular : regular_fields F beta a s).
Let U := stimulus_at F alpha beta.
Let E := coupling_at F beta.
Let x := two (F (a + s)) (F (a - s)).
Let L := letters_at F beta a s.
Let mu := half_difference F a s / s.
Let p := mu - Derive_n F 1 (a + s).
Let q := mu - Derive_n F 1 (a - s).
Let d1 := Derive_n F 2 (a + s).
Let d2 := Derive_n F 2 (a - s).
Let e1 := Derive_n F 3 (a + s).
Let e2 := Derive_n F 3 (a - s).
Let coefficients := cusp_coefficients (two_blocks F alpha beta) (U a s) (E a s) x.
Let closed := closed_coefficients alpha beta s mu p q d1 d2 e1 e2.

Lemma regular_letters : s <> 0 /\ mu <> 0 /\ p + q <> 0 /\ E a s <> 0 /\ 0 < mu - p /\ 0 < mu - q /\
  E a s = (1 - 1 / (beta * mu)) / 2 /\ x 0%nat = x 1%nat + 2 * s * mu /\
  gap_letters beta s mu p q d1 d2 e1 e2 = L.
Proof.
  destruct Regular as (_ & _ & HD & Up & Down & He & Hm).
  assert (Hs : s <> 0).
  { contradict HD. unfold half_difference. rewrite HD, Rplus_0_r, Rminus_0_r. clear. lra. }
  repeat split; auto; unfold p, q.
  - unfold mu. nonzero.
  - contradict Hm. rewrite <- (Rmult_0_l (s / 2)), <- Hm. unfold mu, half_sum. now field.
  - clear - Up. lra.
  - clear - Down. lra.
  - unfold E, coupling_at, mu. now field.
  - unfold mu, half_difference, x, two. now field.
  - unfold gap_letters, L, letters_at, mu, half_sum, half_difference. f_equal; now field.
Qed.

Lemma block_jets :
  has_jets (two_blocks F alpha beta) x alpha beta (U a s) (E a s) mu p q d1 d2 e1 e2.
Proof.
  destruct Regular as (Up & Down & HD & _). intros v h i Hi.
  destruct (thm_5_1_parameter_map_holds F alpha beta a s (U a s) (E a s) x Ha Hb)
    as [_ (_ & _ & fields)]; [easy|]. specialize (fields i Hi).
  assert (Sm : smooth_near 3 F (local_field alpha (U a s) beta 2 (duo (E a s)) x i))
    by (rewrite fields; now destruct i).
  repeat apply conj; eapply is_derive_unique, derive_to.
  all: [> apply first_derivative| |apply second_derivative| |apply third_derivative| |
    apply by_stimulus| |apply by_coupling| |apply mixed_stimulus| |apply mixed_coupling|].
  all: try assumption;
    rewrite fields; unfold p, q, d1, d2, e1, e2; destruct i; cbn [two]; ring.
Qed.

Lemma block_coefficients c det : coefficients c det <-> fold L = 0 /\ cusp L = 0 /\ closed c det.
Proof.
  destruct regular_letters as (? & ? & ? & ? & ? & ? & ? & ? & <-).
  apply coefficients_iff; auto using block_jets.
Qed.

Lemma regular_domain : map_domain F 3 a s.
Proof. repeat split; apply Regular. Qed.

Lemma coefficients_exist : cusp_equations U E a s <-> exists c det, coefficients c det.
Proof.
  unfold U, E. rewrite cusp_equations_iff by auto using domain_less, regular_domain. fold L. split.
  - intros [Fold Cusp]. assert (exists c det, closed c det) as (c & det & H).
    { destruct regular_letters as (? & ? & ? & ? & ? & ? & ? & ? & same). rewrite <- same in Fold.
      now apply closed_coefficients_exist with (eps := E a s). }
    exists c, det. now apply block_coefficients.
  - now intros (c & det & H%block_coefficients).
Qed.

Lemma coefficients_vanish c det : coefficients c det ->
  (c = 0 <-> along_kernel E (Psi U E) a s = 0) /\ (det = 0 <-> partial2 (Phi U E) a s = 0) /\
  (whitney_cusp U E a s <-> c <> 0 /\ det <> 0).
Proof.
  intros (Fold & Cusp & k & sign & _ & HN%Rgt_not_eq & Ec & Ed)%block_coefficients.
  destruct regular_letters as (Hs & Hmu & Hm & _ & _ & _ & _ & _ & same). rewrite same in Ec, Ed.
  assert (Hk : k <> 0) by (intros ->; clear - sign; lra). pose proof regular_domain as In.
  pose proof (weight_nonzero F beta Hb a s (proj2 In)) as W.
  assert (cubic : c = 0 <-> contact L = 0) by (rewrite Ec; apply zero_factor; nonzero).
  assert (unfolding : det = 0 <-> fold_s L = 0) by (rewrite Ed; apply zero_factor; nonzero).
  assert (third : along_kernel E (Psi U E) a s = 0 <-> contact L = 0).
  { unfold U, E, Rdiv. rewrite whitney_term by easy. unfold Rdiv.
    rewrite Rmult_comm, <- Rmult_assoc. apply zero_factor. nonzero. }
  assert (slope : partial2 (Phi U E) a s = 0 <-> fold_s L = 0).
  { unfold U, E. rewrite fold_slope by auto using domain_less. unfold Rdiv.
    rewrite Rmult_comm, <- Rmult_assoc. apply zero_factor. nonzero. }
  do 2 (split; [tauto|]). split; [unfold whitney_cusp; tauto|].
  intros [? ?]. apply whitney_intro; try easy; [apply Regular|fold L; tauto..].
Qed.

End Fields.

Theorem app_b_holds : app_b.
Proof. split; [now apply coefficients_exist|now apply coefficients_vanish]. Qed.
