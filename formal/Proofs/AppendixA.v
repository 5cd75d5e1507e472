(* Phi, Psi and Whitney's term of the parameter map are multiples of polynomials in Letters.v. *)
From ThresholdNet Require Export Statements.Section5 Proofs.Letters.

Lemma continuous_locally_2d (g : planar) (P : R -> Prop) a s :
  continuity_2d_pt g a s -> locally (g a s) P -> locally_2d (fun a s => P (g a s)) a s.
Proof.
  intros C [e near]. generalize (C e). apply locally_2d_impl, locally_2d_forall. intros x y.
  apply near.
Qed.

Section Map.
Variables (F : R -> R) (alpha beta : R).
Hypotheses (Halpha : alpha <> 0) (Hbeta : beta <> 0).
Let U := stimulus_at F alpha beta.
Let E := coupling_at F beta.
Let D := half_difference F.
Let L := letters_at F beta.

(* Where the parameter map is defined and C^n. *)
Definition map_domain n a s := smooth_fields F n a s /\ half_difference F a s <> 0.

Lemma fields_open n : open_region (smooth_fields F n).
Proof.
  intros a s [Up%locally_locally Down%locally_locally]. apply locally_2d_and.
  - apply (continuous_locally_2d (fun a s => a + s) _ a s), Up.
    auto using continuity_2d_pt_plus, continuity_2d_pt_id1, continuity_2d_pt_id2.
  - apply (continuous_locally_2d (fun a s => a - s) _ a s), Down.
    auto using continuity_2d_pt_minus, continuity_2d_pt_id1, continuity_2d_pt_id2.
Qed.

Lemma smooth_halves n region :
  open_region region -> (forall a s, region a s -> smooth_fields F n a s) ->
  smooth_on n region (half_sum F) /\ smooth_on n region (half_difference F).
Proof.
  intros open inside.
  assert (both : forall sign, sign = 1 \/ sign = -1 ->
            smooth_on n region (fun a s => F (a + sign * s))).
  { intros sign Hs. apply (smooth_field region open sign n (Derive_n F)). intros a s [? ?]%inside z.
    assert (S : smooth_near n F z).
    { now destruct Hs; [replace z with (a + s)|replace z with (a - s)]; unfold z; try nra. }
    split; [intros; now apply (smooth_near_derive n)|apply (locally_singleton _ _ S)]. }
  assert (Up : smooth_on n region (fun a s => F (a + s))).
  { eapply smooth_ext, (both 1); auto. intros. cbv beta. f_equal. ring. }
  assert (Down : smooth_on n region (fun a s => F (a - s))).
  { eapply smooth_ext, (both (-1)); auto. intros. cbv beta. f_equal. ring. }
  split; apply smooth_mult; auto using smooth_const, smooth_plus, smooth_minus.
Qed.

Lemma domain_open n : open_region (map_domain n).
Proof.
  intros a s [H NZ]. apply locally_2d_and; [now apply fields_open|].
  apply continuity_2d_pt_neq_0; auto. apply (smooth_continuous (smooth_fields F n) n); auto.
  apply smooth_halves; auto using fields_open.
Qed.

Lemma domain_less n a s : map_domain (S n) a s -> map_domain n a s.
Proof. intros [? ?]. split; auto using smooth_fields_less. Qed.

Lemma map_smooth n : smooth_on n (map_domain n) U /\ smooth_on n (map_domain n) E.
Proof.
  pose proof (domain_open n) as open.
  destruct (smooth_halves n (map_domain n)) as [SM SD]; [easy|now intros a s []|].
  split; apply smooth_mult, smooth_const; auto; apply smooth_minus;
    auto using smooth_first, smooth_const, smooth_mult.
  apply smooth_mult, smooth_inv; auto using smooth_second, smooth_const, smooth_mult.
  intros a s [_ NZ]. now apply Rmult_integral_contrapositive.
Qed.

(* The kernel field is - weight times (D - s A, s C). *)
Definition weight a s := / (2 * beta * half_difference F a s ^ 2).

Lemma weight_nonzero a s : D a s <> 0 -> weight a s <> 0.
Proof.
  intros NZ. apply Rinv_neq_0_compat, Rmult_integral_contrapositive. split; [lra|].
  now apply pow_nonzero.
Qed.

Lemma gradient_weight a s : map_domain 2 a s ->
  gradient weight a s (-2 * weight a s / D a s * lC (L a s))
                      (-2 * weight a s / D a s * half_sum (Derive_n F 1) a s).
Proof.
  intros [H NZ]. destruct (gradient_law F 1 a s H). unfold weight, D, L, letters_at. project.
  eapply gradient_to; [gradients|simpl INR; now field..].
  apply Rmult_integral_contrapositive. split; [lra|now apply pow_nonzero].
Qed.

Lemma gradient_coupling a s : map_domain 2 a s ->
  gradient E a s (weight a s * (s * lC (L a s))) (- weight a s * lm (L a s)).
Proof.
  intros [H NZ]. destruct (gradient_law F 1 a s H). unfold E, coupling_at, weight, L, letters_at.
  project. eapply gradient_to; [gradients|now field..]. now apply Rmult_integral_contrapositive.
Qed.

Lemma along_formula g a s ga gs : map_domain 2 a s -> gradient g a s ga gs ->
  along_kernel E g a s = - weight a s * (lm (L a s) * ga + s * lC (L a s) * gs).
Proof.
  intros DE%gradient_coupling%gradient_partials [Ga Gs]%gradient_partials. unfold along_kernel.
  destruct DE as [-> ->]. rewrite Ga, Gs. ring.
Qed.

Lemma along_ext g h a s : (forall a s, map_domain 2 a s -> g a s = h a s) -> map_domain 2 a s ->
  along_kernel E g a s = along_kernel E h a s.
Proof.
  intros same In. unfold along_kernel.
  now destruct (partials_ext _ (domain_open 2) g h a s same In) as [-> ->].
Qed.

Lemma Phi_formula a s : map_domain 2 a s ->
  Phi U E a s = weight a s * value_at F beta fold a s / alpha.
Proof.
  intros In. destruct (gradient_law F 1 a s (proj1 In)).
  erewrite Phi_along_kernel, along_formula; [|easy|unfold U, stimulus_at; gradients].
  unfold value_at, fold, L, letters_at. project. now field.
Qed.

Lemma Psi_formula a s : map_domain 2 a s ->
  Psi U E a s = weight a s ^ 2 *
    (2 * half_difference (Derive_n F 1) a s * value_at F beta fold a s - value_at F beta cusp a s)
    / alpha.
Proof.
  intros In. pose proof (gradient_weight a s In). pose proof (gradient_fold F beta a s (proj1 In)).
  unfold Psi. erewrite (along_ext _ _ a s Phi_formula In), along_formula; [|easy|gradients].
  unfold value_at, cusp, L. generalize (fold (letters_at F beta a s))
    (fold_a (letters_at F beta a s)) (fold_s (letters_at F beta a s)). intros.
  unfold letters_at, D. project. field. split; [easy|apply In].
Qed.

Lemma cusp_equations_iff a s :
  map_domain 2 a s -> cusp_equations U E a s <-> fold (L a s) = 0 /\ cusp (L a s) = 0.
Proof.
  intros In. unfold cusp_equations. rewrite Phi_formula, Psi_formula by easy. unfold value_at.
  fold L. pose proof (weight_nonzero a s (proj2 In)) as W.
  assert (cancel : forall k x, k <> 0 -> k * x / alpha = 0 -> x = 0).
  { intros k x Hk Z. replace x with (k * x / alpha * (alpha / k)) by now field. rewrite Z. ring. }
  split; [|intros [-> ->]; split; now field].
  intros [Z%cancel K%cancel]; auto using pow_nonzero. rewrite Z in K. lra.
Qed.

Lemma fold_slope a s : map_domain 2 a s -> fold (L a s) = 0 ->
  partial2 (Phi U E) a s = weight a s * fold_s (L a s) / alpha.
Proof.
  intros In Z. pose proof (gradient_weight a s In).
  pose proof (gradient_fold F beta a s (proj1 In)).
  rewrite (proj2 (partials_ext _ (domain_open 2) _ _ a s Phi_formula In)).
  eassert (grad : gradient (fun a s => weight a s * value_at F beta fold a s / alpha) a s _ _)
    by gradients.
  rewrite (proj2 (gradient_partials _ _ _ _ _ grad)).
  unfold value_at. fold L. rewrite Z. field. split; [easy|apply In].
Qed.

Lemma whitney_term a s : map_domain 3 a s -> fold (L a s) = 0 -> cusp (L a s) = 0 ->
  along_kernel E (Psi U E) a s = weight a s ^ 3 * contact (L a s) / alpha.
Proof.
  intros In3 Z K. pose proof (domain_less 2 a s In3) as In. pose proof (gradient_weight a s In).
  pose proof (gradient_fold F beta a s (proj1 In)).
  destruct (gradient_second_order F beta a s (proj1 In3)) as (_ & _ & ?).
  destruct (gradient_halves F 2 1 a s (proj1 In)); [lia|].
  erewrite (along_ext _ _ a s Psi_formula In), along_formula; [|easy|gradients].
  unfold value_at. fold L. rewrite Z, K.
  replace (contact (L a s)) with (contact (L a s) - 2 * lC (L a s) * cusp (L a s))
    by (rewrite K; ring).
  unfold contact, cusp.
  change (ls (L a s)) with s. change (lC (L a s)) with (half_difference (Derive_n F 1) a s).
  simpl INR. field. split; [easy|apply In].
Qed.

Theorem whitney_intro a s : map_domain 3 a s -> fold (L a s) = 0 -> cusp (L a s) = 0 ->
  lm (L a s) <> 0 -> fold_s (L a s) <> 0 -> contact (L a s) <> 0 -> whitney_cusp U E a s.
Proof.
  intros In3 Z K Hm Hs Hc. pose proof (domain_less 2 a s In3) as In.
  pose proof (weight_nonzero a s (proj2 In)) as W.
  split; [exists (map_domain 3); split; [now apply domain_open|apply map_smooth]|].
  split; [now apply cusp_equations_iff|].
  rewrite fold_slope, whitney_term, (proj2 (gradient_partials _ _ _ _ _ (gradient_coupling a s In)))
    by easy.
  repeat split; repeat apply Rmult_integral_contrapositive_currified;
    auto using Rinv_neq_0_compat, Ropp_neq_0_compat, R1_neq_R0.
Qed.

End Map.

Theorem app_a_holds : app_a.
Proof.
  intros F alpha beta a s Halpha Hbeta Up Down NZ U E printed D A C P Q R_a R_s.
  assert (In : map_domain F 2 a s) by easy.
  pose proof (gradient_fold F beta a s (proj1 In)) as grad.
  assert (same : forall a s, value_at F beta fold a s = printed a s).
  { intros. unfold printed, value_at, fold, letters_at. project. ring. }
  assert (Ha : value_at F beta fold_a a s = R_a) by easy.
  assert (Hs : value_at F beta fold_s a s = R_s).
  { unfold value_at, fold_s, letters_at, R_s, D, A, C, P, Q. project. ring. }
  rewrite Ha, Hs in grad.
  split; [exists (map_domain F 2); split; [now apply domain_open|now apply map_smooth]|].
  split; [unfold U, E; rewrite Phi_formula, same by easy; unfold weight, D; now field|].
  split; [eapply is_derive_ext, gradient_1, grad; intros; apply same|].
  split; [eapply is_derive_ext, gradient_2, grad; intros; apply same|].
  unfold E. destruct (gradient_partials _ _ _ _ _ (gradient_coupling F beta Hbeta a s In))
    as [-> ->].
  do 2 (split; [unfold weight, letters_at, D, A, C; project; now field|]).
  rewrite <- same, <- Ha, <- Hs. now apply cusp_equations_iff.
Qed.
