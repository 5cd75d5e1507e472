(* Near the onset, a stable unequal state exists exactly below the coupling of the cusp. *)
From ThresholdNet Require Export Statements.Extensions Proofs.TwoByTwo Proofs.Strongest.

(* A coupling that is not negative needs the density to have a mean of at least 1 / beta between the
   fields. With one highest mode, that keeps both fields near it. *)
Lemma fields_near_the_mode F f zc r : is_C1 F f -> only_highest f zc -> 0 < r ->
  exists level, level < f zc /\
    forall a s, 0 < s -> level * s < half_difference F a s -> Rabs (a - zc) + s < r.
Proof.
  intros C1 only Hr. destruct (only (r / 2)) as (low & less & far); [lra|].
  assert (top : forall z, f z <= f zc).
  { intros z. destruct (Req_dec z zc) as [->|]; [lra|].
    destruct (only (Rabs (z - zc))) as (level & ? & bound); [cases|]. specialize (bound z). lra. }
  assert (rise : forall x y B, x < y -> (forall z, x < z < y -> f z <= B) ->
    F y - F x <= B * (y - x)).
  { intros x y B lt bound. destruct (mean_value F f x y)
      as (z & Hz%bound & ->); [apply C1|easy|nra]. }
  exists ((3 * f zc + low) / 4). split; [lra|]. intros a s Hs large. apply Rnot_le_lt. intros out.
  unfold half_difference in large. destruct (Rle_dec zc a) as [side|side].
  - pose proof (rise (a - s) (a + s / 2) (f zc) ltac:(lra) (fun z _ => top z)).
    enough (F (a + s) - F (a + s / 2) <= low * (a + s - (a + s / 2))) by lra.
    apply rise; [lra|]. intros z Hz. apply far. clear - Hz out Hs side. cases.
  - pose proof (rise (a - s / 2) (a + s) (f zc) ltac:(lra) (fun z _ => top z)).
    enough (F (a - s / 2) - F (a - s) <= low * (a - s / 2 - (a - s))) by lra.
    apply rise; [lra|]. intros z Hz. apply far. clear - Hz out Hs side. cases.
Qed.

(* A function that falls wherever it is not positive stays negative after a zero. *)
Lemma stays_negative (g g' : R -> R) x y : x < y -> g x = 0 ->
  (forall z, x <= z <= y -> is_derive g z (g' z) /\ (g z <= 0 -> g' z < 0)) -> g y < 0.
Proof.
  intros lt Z H. apply Rnot_le_lt. intros P. destruct (continuity_ab_min g x y) as (m & least & Hm).
  { lra. } { intros z [D _]%H. eapply continuity_pt_filterlim, derive_continuous, D. }
  assert (exists z, x <= z < y /\ g z <= g m) as (z & Hz & low).
  { destruct (Req_dec m y) as [->|]; [exists x|exists m]; lra. }
  destruct (H z) as [D%derive_iff falls]; [lra|]. pose proof (least x ltac:(lra)).
  destruct (proj1 (within_iff _ _ _) (tends_lt _ _ 0 D (falls ltac:(lra)))) as (r & Hr & near).
  set (v := Rmin y (z + r / 2)). assert (Hv : z < v <= y /\ v - z < r) by (unfold v; cases).
  specialize (near v ltac:(rewrite Rabs_pos_eq; lra) ltac:(lra)). apply Rlt_div_l in near; [|lra].
  specialize (least v). lra.
Qed.

Definition stable_unequal_at F f alpha beta eps u :=
  exists x, equilibrium 2 (G F alpha u beta 2 (duo eps)) x /\ x 0%nat <> x 1%nat /\
            linearly_stable 2 (J f alpha u beta 2 (duo eps) x).

Definition stable_unequal F f alpha beta eps := exists u, stable_unequal_at F f alpha beta eps u.

Lemma stable_inside F f alpha beta eps : is_C1 F f -> 0 < alpha -> 0 < beta -> 0 <= eps <= 1 / 2 ->
  stable_unequal F f alpha beta eps -> exists a s, 0 < s /\ s / beta <= half_difference F a s /\
    eps = coupling_at F beta a s /\ value_at F beta fold a s < 0 /\ 0 < value_at F beta lm a s.
Proof.
  intros C1 Ha Hb range (u & x & Eq & NE & St).
  pose proof (stable_trace _ St) as trace. apply stable_determinant in St.
  set (z := local_field alpha u beta 2 (duo eps) x).
  set (a := (z 0%nat + z 1%nat) / 2). set (s := (z 0%nat - z 1%nat) / 2).
  assert (fields : equal 2 z (two (a + s) (a - s))) by (apply equal_two; unfold a, s; simpl; lra).
  destruct (thm_5_1_parameter_map_holds F alpha beta a s u eps x) as [(HD & _ & _ & Ee) _];
    [lra|lra|easy|].
  unfold z in fields. rewrite Ee in St, trace, fields.
  destruct (jacobian_letters F f alpha beta a s u x C1 ltac:(lra) HD fields) as [det sum].
  rewrite det in St. rewrite sum in trace. clear det sum.
  assert (NZ : s <> 0).
  { intros Z. apply HD. unfold half_difference. rewrite Z, Rplus_0_r, Rminus_0_r. lra. }
  clearbody a s. clear fields Eq NE. exists a.
  assert (exists s, 0 < s /\ half_difference F a s <> 0 /\ eps = coupling_at F beta a s /\
    let L := letters_at F beta a s in
    0 < - fold L / half_difference F a s /\ - ln' L - lm L / half_difference F a s < 0)
    as (s' & Hs & HD' & Ee' & St' & trace').
  { destruct (Rlt_dec 0 s); [now exists s|exists (- s)]. cbv zeta.
    rewrite (proj2 (map_mirror F alpha beta a s)), letters_mirror, half_difference_mirror,
      (proj1 (mirrored_parity _)). unfold mirrored. project.
    unfold Rdiv in *. rewrite Rinv_opp. repeat split; lra. }
  exists s'. set (D := half_difference F a s') in *.
  assert (ratio : s' / beta = (1 - 2 * eps) * D)
    by (rewrite Ee'; unfold coupling_at; fold D; algebra).
  assert (0 < s' / beta) by positive. assert (0 < D) by nra. apply Rlt_div_r in St'; [|easy].
  unfold value_at. repeat split; auto; try nra. set (L := letters_at F beta a s') in *.
  unfold fold in St'. change (lb L) with beta in St'. change (ls L) with s' in St'.
  assert (0 < beta * s') by positive. assert (0 < / D) by positive. pose proof (pow2_ge_0 (lC L)).
  assert (same : 0 < ln' L * lm L) by nra. apply Rnot_le_lt. intros ?. assert (0 < ln' L); nra.
Qed.

Lemma inside_stable F f alpha beta a s : is_C1 F f -> 0 < alpha -> 0 < beta -> 0 < s ->
  0 < half_difference F a s -> 0 < value_at F beta lm a s -> value_at F beta fold a s < 0 ->
  stable_unequal_at F f alpha beta (coupling_at F beta a s) (stimulus_at F alpha beta a s).
Proof.
  intros C1 Ha Hb Hs HD Hm inside. set (u := stimulus_at F alpha beta a s).
  set (x := two (F (a + s)) (F (a - s))). exists x.
  destruct (thm_5_1_parameter_map_holds F alpha beta a s u (coupling_at F beta a s) x)
    as [_ (? & ? & fields)]; [lra|lra|split; [lra|easy]|]. do 2 (split; [easy|]).
  destruct (jacobian_letters F f alpha beta a s u x C1) as [det trace]; [lra|lra|easy|].
  unfold value_at in *. apply determinant_stable; [rewrite trace|rewrite det; positive].
  set (L := letters_at F beta a s) in *. assert (0 < lm L / half_difference F a s) by positive.
  unfold fold in inside. change (lb L) with beta in inside. change (ls L) with s in inside.
  assert (0 < beta * s) by positive. pose proof (pow2_ge_0 (lC L)). assert (0 < ln' L); nra.
Qed.

Section LastStableState.
Variables (F f : R -> R) (alpha zc qc : R) (ac sc : R -> R).
Let bc := beta_c F zc.
Hypotheses (Ha : 0 < alpha) (C1 : is_C1 F f).
Hypotheses (Peak : peak F zc bc qc) (Branch : cusp_branch F alpha zc ac sc).
Let epsc delta := coupling_at F (bc + delta) (ac delta) (sc delta).

Lemma none_beyond : only_highest f zc -> at_right 0 (fun delta => forall eps,
  0 <= eps <= 1 / 2 -> stable_unequal F f alpha (bc + delta) eps -> eps < epsc delta).
Proof.
  intros only. pose proof Peak as (_ & Hb & _ & height & _).
  destruct (cusp_is_strongest F alpha zc qc ac sc Ha Peak Branch) as (r & Hr & strongest).
  destruct (fields_near_the_mode F f zc r C1 only Hr) as (level & less & near).
  rewrite (is_derive_unique _ _ _ (proj1 (C1 zc)) : Derive_n F 1 zc = _) in height.
  assert (L : tends (at_right 0) (fun delta => / (bc + delta)) (f zc)).
  { pose proof tends_at_right. eapply tends_to; [rational; lra|rewrite height; algebra]. }
  from (conj at_right_positive (conj (tends_lt _ _ r tends_at_right Hr) (tends_gt _ _ _ L less))).
  intros delta (Hd & small & above) eps range
    (a & s & Hs & mean & -> & inside & _)%stable_inside; auto; [|lra].
  assert (Rabs (a - zc) + s < r) by (apply near; nra). pose proof (Rabs_pos (a - zc)).
  apply strongest; auto; lra.
Qed.

(* From the cusp, raise s to twice its value. The coupling falls below 0, on the stable side. *)
Lemma some_before : at_right 0 (fun delta => forall eps,
  0 <= eps < epsc delta -> stable_unequal F f alpha (bc + delta) eps).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). pose proof Branch as (La & Ls & _).
  destruct (domain_near F zc bc qc Peak) as (r & Hr & defined).
  destruct (near_the_onset zc (fun d a s => value_at F (bc + d) fold a s <= 0)
    (fun d a s => value_at F (bc + d) fold_s a s < 0)) as (r' & Hr' & falls).
  { intros. now apply (fold_falls F zc bc qc). }
  assert (twice : converging zc (at_right 0) sqrt (fun d => d) ac (fun d => 2 * sc d) 1 0 (2 * qc)).
  { destruct (branch_at_the_cusp F alpha zc qc ac sc Ha Peak Branch) as (? & Pt & ? & ? & ?).
    repeat split; auto. limit_of (fun d => 2 * (sc d / sqrt d)) Pt; intros; algebra. }
  pose proof (converging_coupling Peak twice ltac:(lra)) as L.
  replace (_ / (2 * bc)) with (- (1 / (6 * bc))) in L by algebra.
  assert (0 < 1 / (6 * bc)) by positive. set (rho := Rmin r r' / 2).
  assert (Hrho : 0 < rho /\ 2 * rho <= r /\ 2 * rho <= r') by (unfold rho; cases).
  from (conj (branch_facts F alpha zc qc ac sc Ha Peak Branch)
    (conj (conj square_root_at_right (tends_lt _ _ 0 L ltac:(lra)))
    (conj (tends_lt _ _ rho tends_at_right (proj1 Hrho))
    (conj (tends_near _ _ rho La (proj1 Hrho)) (tends_lt _ _ rho Ls (proj1 Hrho)))))).
  intros d ((Hd & Hs & [Z _] & _) & ([_ ->] & negative) & small & near_a & near_s) eps range.
  apply Rlt_div_l in negative; [|easy]. unfold epsc in range.
  assert (good : forall s, sc d <= s <= 2 * sc d -> map_domain F 3 (ac d) s /\
    0 < half_difference F (ac d) s /\ 0 < value_at F (bc + d) lm (ac d) s)
    by (intros; apply defined; auto; lra).
  destruct (Ranalysis5.IVT_interv (fun s => eps - coupling_at F (bc + d) (ac d) s) (sc d)
    (2 * sc d))
    as (s & between & root); try lra.
  { intros s [In%domain_less _]%good. apply continuity_pt_minus; [now apply continuity_pt_const|].
    eapply continuity_pt_filterlim, derive_continuous, gradient_2, gradient_coupling, In. lra. }
  assert (s <> sc d) by (intros ->; lra). replace eps with (coupling_at F (bc + d) (ac d) s) by lra.
  destruct (good s between) as (_ & ? & ?). eexists. apply inside_stable; auto; try lra.
  apply (stays_negative _ (value_at F (bc + d) fold_s (ac d)) (sc d)); [lra|easy|]. intros y Hy.
  split; [|apply falls; lra]. apply gradient_2 with (ga := value_at F (bc + d) fold_a (ac d) y).
  apply gradient_fold, smooth_fields_less, good. lra.
Qed.

End LastStableState.

Theorem ext_last_stable_state_holds : ext_last_stable_state.
Proof.
  intros F f alpha zc a s Ha C1 Peak%mode_peak only Branch.
  from (conj (none_beyond F f alpha zc _ a s Ha C1 Peak Branch only)
             (some_before F f alpha zc _ a s Ha C1 Peak Branch)).
  intros delta [none some] eps range. split; [now apply none|intros; now apply some].
Qed.
