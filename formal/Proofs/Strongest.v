(* Near the scalar cusp, the coupling on the stable side of the fold is less than that of the cusp.

   A point that did as well would lie in any window around the cusp. There we use a Lagrangian.
   E grows with D / s, so let theta be D / s at the cusp, and Lambda = s^3 (D - theta s) - mu R,
   with the mu > 0 that makes the cusp a critical point. The factor s^3 makes Lambda concave on the
   window. So Lambda <= 0 there, and R < 0 gives D < theta s. *)
From ThresholdNet Require Export Proofs.Section5.

Section Lagrangian.
Variables (F : R -> R) (beta theta mu : R).
Let value := value_at F beta.
Let excess a s := half_difference F a s - theta * s.
Let excess' a s := half_sum (Derive_n F 1) a s - theta.

Definition Lambda a s := s ^ 3 * excess a s - mu * value fold a s.
Definition Lambda_a a s := s ^ 3 * value lC a s - mu * value fold_a a s.
Definition Lambda_s a s := 3 * s ^ 2 * excess a s + s ^ 3 * excess' a s - mu * value fold_s a s.
Definition Lambda_aa a s := s ^ 3 * value lQ a s - mu * value fold_aa a s.
Definition Lambda_as a s :=
  3 * s ^ 2 * value lC a s + s ^ 3 * value lP a s - mu * value fold_as a s.
Definition Lambda_ss a s :=
  6 * s * excess a s + 6 * s ^ 2 * excess' a s + s ^ 3 * value lQ a s - mu * value fold_ss a s.

Lemma Lambda_gradients a s : smooth_fields F 3 a s ->
  gradient Lambda a s (Lambda_a a s) (Lambda_s a s) /\
  gradient Lambda_a a s (Lambda_aa a s) (Lambda_as a s) /\
  gradient Lambda_s a s (Lambda_as a s) (Lambda_ss a s).
Proof.
  intros H. destruct (gradient_law F 2 a s H), (gradient_halves F 3 1 a s H); [lia|].
  pose proof (gradient_fold F beta a s (smooth_fields_less _ _ _ _ H)).
  destruct (gradient_second_order F beta a s H) as (? & ? & _).
  unfold Lambda, Lambda_a, Lambda_s, Lambda_aa, Lambda_as, Lambda_ss, excess, excess', value.
  change (value_at F beta lC) with (half_difference (Derive_n F 1)).
  change (value_at F beta lP) with (half_sum (Derive_n F 2)).
  change (value_at F beta lQ) with (half_difference (Derive_n F 2)).
  split; [|split]; (eapply gradient_to; [gradients|simpl INR; ring..]).
Qed.

End Lagrangian.

Section Strongest.
Variables (F : R -> R) (alpha zc qc : R) (ac sc : R -> R).
Let bc := beta_c F zc.
Hypotheses (Halpha : 0 < alpha) (Peak : peak F zc bc qc) (Branch : cusp_branch F alpha zc ac sc).
Let at_cusp poly delta := value_at F (bc + delta) poly (ac delta) (sc delta).
Let theta delta := half_difference F (ac delta) (sc delta) / sc delta.
Let mu delta := - sc delta ^ 2 * at_cusp lm delta / at_cusp fold_s delta.

Lemma branch_facts : at_right 0 (fun delta => 0 < delta /\ 0 < sc delta /\
  solves F bc delta (ac delta) (sc delta) /\ 0 < half_difference F (ac delta) (sc delta) /\
  0 < at_cusp lm delta /\ at_cusp fold_s delta < 0).
Proof.
  destruct (branch_located F alpha zc qc Halpha Peak ac sc Branch (l := at_right 0) (fun d => d))
    as [_ Z]; [easy|]. fold bc in Z. destruct Branch as (La & Ls & cusps).
  assert (App : approaching zc (at_right 0) (fun d => d) ac sc).
  { repeat split; auto using tends_at_right. from (conj at_right_positive cusps). tauto. }
  pose proof (fold_falls F zc bc qc Peak _ _ _ App) as falls.
  lapply falls; [clear falls; intros falls|from Z; intros d [Zf _]; now right].
  from (conj (conj (proj2 (proj2 (proj2 App))) Z)
    (conj falls (approaching_domain F zc bc qc Peak _ _ _ App))). unfold at_cusp. tauto.
Qed.

Lemma Lambda_concave : exists r, 0 < r /\ forall delta a s, 0 < delta < r ->
  window zc qc r delta a s ->
  let scaled := fun g => g F (bc + delta) (theta delta) (mu delta) a s / sqrt delta ^ 4 in
  let scaled' := fun g => g F (bc + delta) (mu delta) a s / sqrt delta ^ 4 in
  let k := qc ^ 2 / bc ^ 2 in
  smooth_fields F 3 a s /\
  scaled' Lambda_aa < - k /\ Rabs (scaled' Lambda_as - 0) < k /\ scaled Lambda_ss < - k.
Proof.
  pose proof Peak as (_ & Hb & Hq & _). apply on_a_window. intros l delta a s Fl At. cbv zeta.
  apply filter_and; [eapply fields_smooth, converging_bounded; eauto|].
  pose proof (at_the_cusp_onset _ _ _ _ _ At) as Onset.
  destruct (branch_located F alpha zc qc Halpha Peak ac sc Branch delta Onset) as [Atc _].
  set (t := fun i => sqrt (delta i)).
  assert (facts : l (fun i => 0 < t i /\ 0 < sc (delta i) /\ at_cusp fold_s (delta i) < 0)).
  { pose proof (Onset _ branch_facts) as H. unfold filtermap in H. from H.
    intros i (?%sqrt_lt_R0 & ?). tauto. }
  assert (Lmu : tends l (fun i => mu (delta i) / t i) (bc * qc ^ 3 / 2)).
  { pose proof (lm_limit Peak Atc).
    pose proof (fold_s_limit Peak Atc). unfold has_limit in *.
    destruct (cubic_at_cusp bc qc Hb Hq) as (_ & _ & Vs & _), Atc as (_ & _ & _ & _ & ?).
    rewrite Vs in *. assert (0 < 4 / (3 * bc ^ 3)) by positive.
    limit_of (fun i => - (sc (delta i) / t i) ^ 2 * (at_cusp lm (delta i) / t i ^ 3) /
      (at_cusp fold_s (delta i) / t i ^ 4)) facts; [intros; unfold mu; algebra|lra|algebra]. }
  assert (Ltheta : tends l (fun i => (theta (delta i) - 1 / bc) / t i ^ 2)
    (curvature bc qc * qc ^ 2 / 6)).
  { destruct (converging_remainders Peak Atc) as (_ & ? & _),
      Atc as (_ & _ & _ & _ & ?).
    limit_of (fun i => scaled_contrast F bc t (fun i => ac (delta i)) (fun i => sc (delta i)) i /
      (sc (delta i) / t i)) facts; [intros; unfold theta, scaled_contrast; algebra|lra|algebra]. }
  destruct (converging_remainders Peak At) as (_ & ? & ?).
  pose proof (letters_tend Peak At) as each. letters each.
  pose proof (fold_aa_limit Peak At).
  pose proof (fold_as_limit Peak At).
  pose proof (fold_ss_limit Peak At). unfold has_limit in *.
  set (L := scaled_letters F bc t delta a s).
  set (rest := fun poly i =>
    mu (delta i) / t i * (value_at F (bc + delta i) poly (a i) (s i) / t i ^ 3)).
  set (k := qc ^ 2 / bc ^ 2). assert (0 < k) by positive.
  repeat apply filter_and; [apply (tends_lt _ (- 16 / 3 * k))|apply tends_near
                           |apply (tends_lt _ (- 4 / 3 * k))]; try lra; unfold k.
  1: eapply (tends_ext (fun i => ls (L i) ^ 3 * lQ (L i) - rest fold_aa i)).
  3: eapply (tends_ext (fun i =>
    3 * ls (L i) ^ 2 * lC (L i) + ls (L i) ^ 3 * lP (L i) - rest fold_as i)).
  5: eapply (tends_ext (fun i => let lift := (theta (delta i) - 1 / bc) / t i ^ 2 in
       6 * ls (L i) * (scaled_contrast F bc t a s i - ls (L i) * lift) +
       6 * ls (L i) ^ 2 * (scaled_density F bc t a s i - lift) + ls (L i) ^ 3 * lQ (L i) -
         rest fold_ss i)).
  2, 4, 6: unfold rest; cbv zeta; eapply tends_to; [rational|cubic].
  all: from facts; intros i [? _]; fold (t i);
    unfold Lambda_aa, Lambda_as, Lambda_ss, rest, L, scaled_letters, scaled, scaled_contrast,
      scaled_density, value_at; project; change (ls (letters_at _ _ _ _)) with (s i); algebra.
Qed.

Theorem cusp_is_strongest : exists r, 0 < r /\ forall delta a s,
  0 < delta < r -> Rabs (a - zc) < r -> 0 < s < r -> value_at F (bc + delta) fold a s < 0 ->
  coupling_at F (bc + delta) a s < coupling_at F (bc + delta) (ac delta) (sc delta).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). destruct Lambda_concave as (w & Hw & concave).
  pose proof (branch_at_the_cusp F alpha zc qc ac sc Halpha Peak Branch) as Atc.
  set (epsc := fun delta => coupling_at F (bc + delta) (ac delta) (sc delta)).
  destruct (near_the_onset zc (fun delta a s => value_at F (bc + delta) fold a s < 0 /\
    epsc delta <= coupling_at F (bc + delta) a s) (fun _ _ _ => False)) as (r & Hr & none).
  2:{ exists r. split; auto. intros delta a s Hd Ha Hs Z. apply Rnot_le_lt. intros large.
      now apply (none delta a s). }
  intros l delta a s Fl App H.
  assert (Onset : filterlim delta l (at_right 0)).
  { destruct App as (Ld & _ & _ & P). intros Q (r & Hr & near)%at_right_iff. unfold filtermap.
    from (conj P (tends_lt _ _ r Ld Hr)). intros i [[? _] ?]. auto. }
  assert (At : at_the_cusp zc qc l delta a s).
  { apply (strongest_located F zc bc qc Peak _ _ _ App) with (e := fun i => epsc (delta i));
      [from H; intros; lra| |from H; tauto].
    exact (filterlim_comp _ _ _ _ _ _ _ _ Onset (coupling_law F zc bc qc ac sc Peak Atc)). }
  pose proof (Onset _ (filter_and _ _ branch_facts (in_window zc qc _ _ _ Atc w Hw))) as facts.
  unfold filtermap in facts.
  from (conj (conj H facts) (conj (in_window zc qc _ _ _ At w Hw)
    (conj (proj2 (proj2 (proj2 App))) (approaching_domain F zc bc qc Peak _ _ _ App)))).
  intros i. generalize (delta i) (a i) (s i). clear - Hb Hq concave. intros delta a s.
  intros (((stable & large) & (Hd & Hsc & [Zf Zc] & HDc & Hm & falls) & small & Inc) &
          [_ In] & [_ Hs] & _ & HD & _).
  assert (Hmu : 0 < mu delta).
  { replace (mu delta) with (sc delta ^ 2 * at_cusp lm delta / - at_cusp fold_s delta)
      by (unfold mu; field; lra). positive. }
  assert (top : Lambda F (bc + delta) (theta delta) (mu delta) a s <=
                Lambda F (bc + delta) (theta delta) (mu delta) (ac delta) (sc delta)).
  { eapply concave_segment; cycle 2.
    - intros h Hh x y. destruct (concave delta x y small) as (Sm & Haa & Has & Hss);
        [now apply square_convex|].
      destruct (Lambda_gradients F (bc + delta) (theta delta) (mu delta) x y Sm) as (G & Ga & Gs).
      split; [exact G|]. split; [exact Ga|]. split; [exact Gs|].
      pose proof (pow_lt _ 4 (sqrt_lt_R0 _ Hd)) as Ht. rewrite Rminus_0_r in Has.
      rewrite Rabs_div, (Rabs_pos_eq (_ ^ 4)) in Has by lra.
      rewrite Rlt_div_l in Haa, Has, Hss by lra.
      apply Rabs_def2 in Has. revert Haa Has Hss. clear. generalize (a - ac delta) (s - sc delta).
      intros v w ? ? ?. generalize (pow2_ge_0 (v + w)) (pow2_ge_0 (v - w)) (pow2_ge_0 v)
        (pow2_ge_0 w).
      nra.
    - transitivity (sc delta ^ 2 * at_cusp cusp delta / at_cusp fold_s delta);
        [|unfold at_cusp at 1; rewrite Zc; lra].
      unfold Lambda_a, mu, at_cusp, value_at, cusp in *.
      change (ls (letters_at _ _ _ _)) with (sc delta). field. lra.
    - unfold Lambda_s, mu, theta.
      change (at_cusp lm delta) with (half_difference F (ac delta) (sc delta) -
        sc delta * half_sum (Derive_n F 1) (ac delta) (sc delta)). unfold at_cusp in *. field.
        lra. }
  unfold Lambda in top. rewrite Zf in top.
  replace (half_difference F (ac delta) (sc delta) - _) with 0 in top by (unfold theta; field; lra).
  assert (less : half_difference F a s < theta delta * s) by (pose proof (pow_lt s 3 Hs); nra).
  assert (Htheta : 0 < theta delta) by (unfold theta; positive).
  assert (gain : 0 < (theta delta * s - half_difference F a s) /
                     (2 * (bc + delta) * theta delta * half_difference F a s)) by positive.
  replace (_ / _) with (epsc delta - coupling_at F (bc + delta) a s) in gain
    by (unfold epsc, coupling_at, theta; algebra). lra.
Qed.

End Strongest.
