(* The paper's coordinates (A, S) multiply Phi, Psi and Whitney's term by powers of t. *)
From ThresholdNet Require Export Proofs.AppendixA.

Section Scaling.
Variables (zc t : R) (region : R -> R -> Prop).
Hypothesis open : open_region region.
Let blown := blown_up zc t.
Let preimage A S := region (zc + t ^ 2 * A) (t * S).

Lemma blown_partials n c g h A S : smooth_on (Datatypes.S n) region g ->
  (forall A S, preimage A S -> h A S = c * blown g A S) -> preimage A S ->
  partial1 h A S = c * t ^ 2 * blown (partial1 g) A S /\
  partial2 h A S = c * t * blown (partial2 g) A S.
Proof.
  intros Sg same In. destruct (smooth_partials region n g _ _ Sg In) as [Da Ds].
  assert (La : locally A (fun x => preimage x S)).
  { apply (ex_derive_continuous (fun x => zc + t ^ 2 * x) A ltac:(now auto_derive)
             (fun a => region a (t * S))), locally_2d_1d_const_y, open, In. }
  assert (Ls : locally S (fun y => preimage A y)).
  { apply (ex_derive_continuous (fun y => t * y) S ltac:(now auto_derive)
             (region (zc + t ^ 2 * A))), locally_2d_1d_const_x, open, In. }
  rewrite !Rmult_assoc. split; apply is_derive_unique.
  - apply (is_derive_ext_loc (fun x => c * blown g x S)).
    + revert La. apply filter_imp. intros. symmetry. auto.
    + apply is_derive_scal, (is_derive_comp (fun x => g x (t * S))); [easy|auto_derive; auto; ring].
  - apply (is_derive_ext_loc (fun y => c * blown g A y)).
    + revert Ls. apply filter_imp. intros. symmetry. auto.
    + apply is_derive_scal, (is_derive_comp (g (zc + t ^ 2 * A))); [easy|auto_derive; auto; ring].
Qed.

Variables U E : planar.
Hypotheses (SU : smooth_on 3 region U) (SE : smooth_on 3 region E).

Lemma blown_along n c g h A S : smooth_on (Datatypes.S n) region g ->
  (forall A S, preimage A S -> h A S = c * blown g A S) -> preimage A S ->
  along_kernel (blown E) h A S = c * t ^ 3 * blown (along_kernel E g) A S.
Proof.
  intros Sg same In. unfold along_kernel at 1.
  destruct (blown_partials n c g h A S Sg same In) as [-> ->].
  destruct (blown_partials 2 1 E (blown E) A S SE) as [-> ->]; [intros; ring|easy|].
  unfold blown, blown_up, along_kernel. ring.
Qed.

Theorem blown_terms A S : preimage A S ->
  Phi (blown U) (blown E) A S = t ^ 3 * blown (Phi U E) A S /\
  partial2 (Phi (blown U) (blown E)) A S = t ^ 4 * blown (partial2 (Phi U E)) A S /\
  Psi (blown U) (blown E) A S = t ^ 6 * blown (Psi U E) A S /\
  along_kernel (blown E) (Psi (blown U) (blown E)) A S =
    t ^ 9 * blown (along_kernel E (Psi U E)) A S.
Proof.
  assert (SPhi : smooth_on 2 region (Phi U E)).
  { apply (smooth_ext region open 2 (along_kernel E U)); [intros; now rewrite Phi_along_kernel|].
    now apply smooth_along_kernel. }
  assert (SPsi : smooth_on 1 region (Psi U E))
    by (apply smooth_along_kernel; auto using smooth_less).
  assert (first : forall A S, preimage A S ->
    Phi (blown U) (blown E) A S = t ^ 3 * blown (Phi U E) A S).
  { intros. rewrite Phi_along_kernel, (blown_along 2 1 U); auto; [|intros; ring].
    unfold blown, blown_up. rewrite Phi_along_kernel. ring. }
  assert (second : forall A S, preimage A S ->
    Psi (blown U) (blown E) A S = t ^ 6 * blown (Psi U E) A S).
  { intros. unfold Psi. rewrite (blown_along 1 _ _ _ _ _ SPhi first) by easy. ring. }
  intros In. rewrite (proj2 (blown_partials 1 _ _ _ A S SPhi first In)).
  rewrite (blown_along 0 _ _ _ A S SPsi second In). repeat split; auto; ring.
Qed.

End Scaling.

Lemma blown_map F alpha beta zc t A S : alpha <> 0 -> beta <> 0 ->
  let a := zc + t ^ 2 * A in let s := t * S in map_domain F 3 a s ->
  let U := blown_up zc t (stimulus_at F alpha beta) in let E :=
    blown_up zc t (coupling_at F beta) in
  let w := weight F beta a s in let value := fun poly => value_at F beta poly a s in
  Phi U E A S = t ^ 3 * (w * value fold / alpha) /\
  Psi U E A S = t ^ 6 * (w ^ 2 * (2 * value lC * value fold - value cusp) / alpha) /\
  (value fold = 0 -> value cusp = 0 ->
     partial2 (Phi U E) A S = t ^ 4 * (w * value fold_s / alpha) /\
     along_kernel E (Psi U E) A S = t ^ 9 * (w ^ 3 * value contact / alpha)).
Proof.
  intros Ha Hb a s In U E w value. pose proof (domain_less F 2 a s In).
  destruct (map_smooth F alpha beta Hb 3) as [SU SE]. unfold U, E.
  destruct (blown_terms zc t _ (domain_open F 3) _ _ SU SE A S In) as (-> & -> & -> & ->).
  unfold blown_up. rewrite Phi_formula, Psi_formula by easy. do 2 (split; [easy|]). intros Z K.
  now rewrite fold_slope, whitney_term.
Qed.
