(* Theorem 5.1: the two cusps, their three laws, and the size of Whitney's term. *)
From ThresholdNet Require Export Proofs.Cusps Proofs.BlowUp.

Lemma equal_two (x y : vector) : equal 2 x y <-> x 0%nat = y 0%nat /\ x 1%nat = y 1%nat.
Proof. split; [intros E; split; apply E; lia|intros [? ?] [|[|i]] Hi; easy || lia]. Qed.

Theorem thm_5_1_parameter_map_holds : thm_5_1_parameter_map.
Proof.
  intros F alpha beta a s u eps x Ha Hb. unfold equilibrium, G. rewrite !equal_two.
  set (z := local_field alpha u beta 2 (duo eps) x). unfold const, two.
  assert (fields : z 0%nat = alpha * u + beta * ((1 - eps) * x 0%nat + eps * x 1%nat) /\
                   z 1%nat = alpha * u + beta * (eps * x 0%nat + (1 - eps) * x 1%nat)).
  { unfold z, local_field, mul. simpl. split; ring. }
  unfold stimulus_at, coupling_at, half_sum, half_difference. split.
  - intros ([E0 E1] & NE & Z0 & Z1). rewrite Z0, Z1 in *.
    replace (F (a + s)) with (x 0%nat) by lra. replace (F (a - s)) with (x 1%nat) by lra.
    replace a with (alpha * u + beta * (x 0%nat + x 1%nat) / 2) by lra.
    replace s with (beta * (1 - 2 * eps) * (x 0%nat - x 1%nat) / 2) by lra.
    repeat split; try lra; algebra.
  - intros (NZ & [X0 X1] & Hu & He).
    assert (Z : z 0%nat = a + s /\ z 1%nat = a - s).
    { destruct fields as [-> ->]. rewrite Hu, He, X0, X1. split; algebra. }
    destruct Z as [-> ->]. lra.
Qed.

Lemma map_mirror F alpha beta a s :
  stimulus_at F alpha beta a (- s) = stimulus_at F alpha beta a s /\
  coupling_at F beta a (- s) = coupling_at F beta a s.
Proof.
  unfold stimulus_at, coupling_at. rewrite half_sum_mirror, half_difference_mirror. split; [easy|].
  unfold Rdiv. rewrite <- Ropp_mult_distr_r, Rinv_opp. ring.
Qed.

Lemma domain_mirror F n a s : map_domain F n a s -> map_domain F n a (- s).
Proof.
  intros [[Up Down] NZ]. split; [|rewrite half_difference_mirror; lra].
  split; [exact Down|]. now replace (a - - s) with (a + s) by ring.
Qed.

Lemma solves_mirror F bc delta a s : solves F bc delta a s -> solves F bc delta a (- s).
Proof.
  unfold solves, value_at. rewrite letters_mirror.
  destruct (mirrored_parity (letters_at F (bc + delta) a s)) as (-> & _ & -> & _). lra.
Qed.

Lemma at_right_positive : at_right 0 (fun t => 0 < t).
Proof. apply at_right_iff. exists 1. split; [lra|easy]. Qed.

Section Branch.
Variables (F : R -> R) (alpha zc qc : R).
Hypotheses (Halpha : 0 < alpha) (Peak : peak F zc (beta_c F zc) qc).
Variables (a s : R -> R).
Hypothesis Branch : cusp_branch F alpha zc a s.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variable delta : T -> R.
Hypothesis Onset : filterlim delta l (at_right 0).

Theorem branch_located :
  at_the_cusp zc qc l delta (fun i => a (delta i)) (fun i => s (delta i)) /\
  l (fun i => solves F (beta_c F zc) (delta i) (a (delta i)) (s (delta i))).
Proof.
  destruct Branch as (La & Ls & cusps). pose proof Peak as (_ & Hb & _).
  pose proof (Onset _ (filter_and _ _ at_right_positive cusps)) as H. unfold filtermap in H.
  assert (App : approaching zc l delta (fun i => a (delta i)) (fun i => s (delta i))).
  { repeat split; [..|from H; tauto].
    - exact (filterlim_comp _ _ _ _ _ _ _ _ Onset tends_at_right).
    - exact (filterlim_comp _ _ _ _ _ _ _ _ Onset La).
    - exact (filterlim_comp _ _ _ _ _ _ _ _ Onset Ls). }
  assert (Z : l (fun i => solves F (beta_c F zc) (delta i) (a (delta i)) (s (delta i)))).
  { from (conj H (approaching_domain F zc _ qc Peak _ _ _ App)).
    intros i ((? & _ & Z) & ?%domain_less & _). apply cusp_equations_iff in Z; auto; lra. }
  split; auto. apply (cusps_located F zc _ qc Peak); auto. from Z. intros i [-> _]. lra.
Qed.

End Branch.

Lemma branch_at_the_cusp F alpha zc qc a s :
  0 < alpha -> peak F zc (beta_c F zc) qc -> cusp_branch F alpha zc a s ->
  at_the_cusp zc qc (at_right 0) (fun delta => delta) a s.
Proof.
  intros Ha Peak Branch. now apply (branch_located F alpha zc qc Ha Peak a s Branch (fun d => d)).
Qed.

Lemma square_root_at_right : at_right 0 (fun d => 0 < sqrt d /\ sqrt d ^ 2 = d).
Proof. from at_right_positive. intros. split; [now apply sqrt_lt_R0|apply pow2_sqrt; lra]. Qed.

Lemma coupling_law F zc bc qc a s : peak F zc bc qc ->
  at_the_cusp zc qc (at_right 0) (fun delta => delta) a s ->
  tends (at_right 0) (fun d => coupling_at F (bc + d) (a d) (s d) / d) (1 / (3 * bc)).
Proof.
  intros Peak At. pose proof Peak as (_ & Hb & Hq & _).
  eapply tends_ext, tends_to; [|apply (converging_coupling Peak At); lra|algebra].
  from square_root_at_right. now intros d [_ ->].
Qed.

Lemma coupling_range F zc bc qc a s : peak F zc bc qc ->
  at_the_cusp zc qc (at_right 0) (fun delta => delta) a s ->
  at_right 0 (fun d => 0 < coupling_at F (bc + d) (a d) (s d) < 1 / 2).
Proof.
  intros Peak At. pose proof Peak as (_ & Hb & _).
  pose proof (coupling_law F zc bc qc a s Peak At) as L.
  apply filter_and.
  - from (conj at_right_positive (tends_gt _ _ 0 L ltac:(positive))).
    intros d [? ?%Rlt_div_r]; lra.
  - apply (tends_lt _ 0); [|lra]. pose proof tends_at_right.
    limit_of (fun d => coupling_at F (bc + d) (a d) (s d) / d * d) at_right_positive; intros;
      algebra.
Qed.

Theorem thm_5_1_cusps_holds : thm_5_1_cusps.
Proof.
  intros F alpha zc Ha Peak%mode_peak. set (qc := sqrt _) in Peak. set (bc := beta_c F zc) in *.
  pose proof Peak as (_ & Hb & Hq & _).
  destruct (cusps_exist F zc bc qc Peak) as (a & s & r & Hr & App & found).
  destruct (domain_near F zc bc qc Peak) as (r' & Hr' & near).
  assert (At : at_the_cusp zc qc (at_right 0) (fun d => d) a s).
  { apply (cusps_located F zc bc qc Peak); auto; from found; intros d [[Z ?] _]; auto. lra. }
  pose proof (approaching_domain F zc bc qc Peak _ _ _ App) as defined.
  pose proof App as (_ & La & Ls & signs).
  exists a, s, (Rmin r r'). split; [|split; [cases|]].
  { repeat split; auto. from (conj (conj signs found) defined).
    intros d (((? & ?) & ? & _) & ?%domain_less & _).
    split; auto. apply cusp_equations_iff; auto; fold bc; lra. }
  destruct (cubic_at_cusp bc qc Hb Hq) as (_ & _ & Vs & _ & _ & _ & _ & Vc).
  assert (0 < 4 / (3 * bc ^ 3)) by positive. assert (0 < 128 * qc / (27 * bc ^ 7)) by positive.
  from (conj (conj (conj (conj signs found) defined) (coupling_range F zc bc qc a s Peak At))
    (conj (tends_lt _ _ r' tends_at_right Hr') (conj
      (eventually_nonzero (fold_s_limit Peak At) ltac:(lra))
      (eventually_nonzero (contact_limit Peak At) ltac:(lra))))).
  intros d (((((Hd & Hs) & Z & only) & In & HD & Hm) & range) & small & Ns & Nc).
  pose proof (solves_mirror _ _ _ _ _ Z) as Z'. unfold solves, value_at in *.
  split; [apply whitney_intro; auto; lra|]. split.
  { destruct (mirrored_parity (letters_at F (bc + d) (a d) (s d))) as (_ & Ps & _ & Pc).
    apply whitney_intro; auto using domain_mirror; try lra; rewrite letters_mirror; try lra.
    unfold mirrored. project. lra. }
  destruct (map_mirror F alpha (bc + d) (a d) (s d)).
  pose proof (half_difference_mirror F (a d) (s d)).
  do 5 (split; [easy|]). intros a' s' near_a near_s Z0.
  destruct (near d a' (Rabs s'))
    as [In' _]; [lra|clear - near_a; cases|clear - near_s; cases|easy|].
  apply only; [clear - near_a; cases|clear - near_s; cases|]. apply domain_less in In'.
  unfold Rabs in In' |- *. destruct (Rcase_abs s').
  - apply domain_mirror in In'. rewrite Ropp_involutive in In'. apply solves_mirror.
    apply cusp_equations_iff in Z0; auto; lra.
  - apply cusp_equations_iff in Z0; auto; lra.
Qed.

Theorem thm_5_1_laws_holds : thm_5_1_laws.
Proof.
  intros F alpha zc a s Ha Peak%mode_peak Branch bc. set (qc := sqrt _) in Peak.
  pose proof (branch_at_the_cusp F alpha zc qc a s Ha Peak Branch) as At. fold bc in Peak.
  pose proof Peak as (_ & Hb & Hq & _ & _ & ->). split; [now apply (coupling_law F zc bc qc)|].
  split.
  - pose proof (converging_contrast Peak At).
    limit_of (fun d => 2 * Rabs (half_difference F (a d) (s d) / sqrt d)) square_root_at_right.
    + intros d [? _]. unfold half_difference.
      rewrite !Rabs_div, (Rabs_pos_eq 2), (Rabs_pos_eq (sqrt d)) by lra. algebra.
    + rewrite <- sqrt_Rsqr_abs. do 2 f_equal. unfold Rsqr. algebra.
  - destruct (converging_remainders Peak At) as (? & _).
    pose proof At as (? & _ & _ & ? & _). pose proof tends_at_right.
    limit_of (fun d => - (F zc + sqrt d * ((a d - zc) / sqrt d / bc +
      (bc + d) * scaled_mean F zc bc sqrt a s d)) / alpha) square_root_at_right; [|algebra].
    intros d [Ht E]. unfold scaled_mean, stimulus_at, u_c. fold bc. revert Ht E.
    generalize (sqrt d) (a d) (s d). intros t ? ? ? <-. algebra.
Qed.

(* The branch in the paper's parameter t, and its mirror image. *)
Lemma branch_in_t F alpha zc qc a s sign :
  0 < alpha -> peak F zc (beta_c F zc) qc -> cusp_branch F alpha zc a s -> sign = 1 \/ sign = - 1 ->
  converging zc (at_right 0) (fun t => t) (fun t => t ^ 2) (fun t => a (t ^ 2))
    (fun t => sign * s (t ^ 2)) 1 0 (sign * qc) /\
  at_right 0 (fun t => solves F (beta_c F zc) (t ^ 2) (a (t ^ 2)) (sign * s (t ^ 2))).
Proof.
  intros Ha Peak Branch Hsign. pose proof tends_at_right.
  destruct (branch_located F alpha zc qc Ha Peak a s Branch (l := at_right 0) (fun t => t ^ 2))
    as [(_ & _ & _ & Lp & Lq) Z].
  { intros P (r & Hr & near)%at_right_iff. apply at_right_iff. exists (Rmin 1 r). split; [cases|].
    intros t Ht. assert (0 < t < 1 /\ t < r) by cases. apply near. nra. }
  split; [repeat split; auto using at_right_positive|].
  - eapply tends_ext, tends_const. from at_right_positive. intros. algebra.
  - revert Lp. apply tends_ext. from at_right_positive. intros. rewrite sqrt_pow2; lra.
  - limit_of (fun t => sign * (s (t ^ 2) / sqrt (t ^ 2))) at_right_positive; [|easy].
    intros. rewrite sqrt_pow2; lra.
  - from Z. intros t Zt. destruct Hsign as [-> | ->]; [now rewrite Rmult_1_l|].
    replace (-1 * _) with (- s (t ^ 2)) by ring. now apply solves_mirror.
Qed.

Theorem thm_5_1_genericity_holds : thm_5_1_genericity.
Proof.
  intros F alpha zc a s sign Ha Peak%mode_peak Branch Hsign bc f2 U E A S S0.
  unfold S0, f2, bc in *. clear S0 f2. set (qc := sqrt _) in *.
  destruct (branch_in_t F alpha zc qc a s sign Ha Peak Branch Hsign) as [Conv Z].
  fold bc in Peak, Z |- *. pose proof Peak as (_ & Hb & Hq & _ & _ & ->). split; [apply Conv|].
  assert (NZ : sign * qc <> 0) by nra.
  pose proof (converging_weight Peak Conv NZ).
  pose proof (fold_s_limit Peak Conv).
  pose proof (contact_limit Peak Conv). unfold has_limit in *.
  set (w := fun t => weight F (bc + t ^ 2) (a (t ^ 2)) (sign * s (t ^ 2))).
  set (value := fun poly t => value_at F (bc + t ^ 2) poly (a (t ^ 2)) (sign * s (t ^ 2))).
  assert (terms : at_right 0 (fun t => 0 < t /\
    partial2 (Phi (U t) (E t)) (A t) (S t) = t ^ 4 * (w t * value fold_s t / alpha) /\
    along_kernel (E t) (Psi (U t) (E t)) (A t) (S t) =
      t ^ 9 * (w t ^ 3 * value contact t / alpha))).
  { from (conj Z (converging_domain Peak Conv NZ)).
    intros t ([Zf Zc] & Ht & Hbeta & In). split; auto.
    generalize (blown_map F alpha (bc + t ^ 2) zc t (A t) (S t)). cbv zeta.
    replace (zc + t ^ 2 * A t) with (a (t ^ 2)) by (unfold A; algebra).
    replace (t * S t) with (sign * s (t ^ 2)) by (unfold S; algebra).
    intros formulas. apply formulas; auto; lra. }
  split; [limit_of (fun t => t ^ 2 * w t * (value fold_s t / t ^ 4) / alpha) terms
         |limit_of (fun t => (t ^ 2 * w t) ^ 3 * (value contact t / t ^ 9) / alpha) terms].
  1, 3: intros t (? & E1 & E2); rewrite ?E1, ?E2; algebra.
  all: destruct Hsign as [-> | ->]; cubic.
Qed.
