(* R1 and R2. The cusp equation is linear in C and P, so R2 needs only their next terms. *)
From ThresholdNet Require Export Proofs.Section5.

Definition times_C L := (2 * lb L * ls L * lQ L - ln' L) * lm L + ls L * fold_s L.
Definition times_P L := (lb L * lm L + ln' L * ls L) * lm L.

Lemma cusp_linear L : cusp L = lC L * times_C L + lP L * times_P L.
Proof. unfold times_C, times_P, cusp, fold_a. ring. Qed.

Lemma mode_less F zc : mode 4 F zc -> mode 3 F zc.
Proof. intros [?%smooth_near_less ?]. now split. Qed.

Section FourthOrder.
Variables (F : R -> R) (zc bc qc : R).
Hypotheses (Peak : peak F zc bc qc) (C4 : smooth_near 4 F zc).
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (t delta a s : T -> R) (q : R).
Hypothesis Conv : converging zc l t delta a s 1 0 q.
Let L := scaled_letters F bc t delta a s.

Lemma next_terms : let f2 := curvature bc qc in let f3 := Derive_n F 4 zc in
  tends l (fun i => (lC (L i) - f2 * ((a i - zc) / t i) * (s i / t i)) / t i) (f3 * q ^ 3 / 6) /\
  tends l (fun i => (lP (L i) - f2 * ((a i - zc) / t i)) / t i) (f3 * q ^ 2 / 2).
Proof.
  destruct Peak as (_ & _ & _ & F1 & F2 & F3). intros f2 f3. fold f2 in F3.
  pose proof (little_o_last 4 F zc f3 C4 eq_refl) as R.
  apply (little_o_step 4 F zc 3 0 (fun v => f2 + f3 * v) (fun _ => f3)) in R;
    [|easy|lia|intros; auto_derive; auto; lra|lra].
  apply (little_o_step 4 F zc 2 1 (fun v => f2 * v + f3 * v ^ 2 / 2)) in R;
    [|easy|lia|intros; auto_derive; auto; lra|lra].
  apply (little_o_step 4 F zc 1 2 (fun v => 1 / bc + f2 * v ^ 2 / 2 + f3 * v ^ 3 / 6)) in R as R';
    [|easy|lia|intros; auto_derive; auto; lra|lra].
  pose proof (converging_bounded Conv) as Blow.
  destruct Conv as (_ & Pt & _ & Lp%tends_close & Lq%tends_close).
  set (p' := fun i => (a i - zc) / t i) in *. set (q' := fun i => s i / t i) in *.
  split; eapply close_tends, tends_const;
    [destruct (at_fields zc t delta a s Blow _ _ _ R') as [Up Down]
    |destruct (at_fields zc t delta a s Blow _ _ _ R) as [Up Down]];
    lazymatch type of Up with is_close _ ?up _ => set (above := up) in Up end;
    lazymatch type of Down with is_close _ ?down _ => set (under := down) in Down end;
    [close_by (fun i => f3 * (3 * p' i ^ 2 * q' i + q' i ^ 3) / 6 + (above i - under i) / 2) Pt
    |close_by (fun i => f3 * (p' i ^ 2 + q' i ^ 2) / 2 + (above i + under i) / 2) Pt];
    unfold p', q', above, under, L, scaled_letters, scaled, letters_at, half_sum, half_difference;
    project; intros; generalize (1 / bc); split; field; lra.
Qed.

(* To leading order, the cusp equation is affine in the paper's A. *)
Lemma cusp_affine : let L0 := cubic_letters bc qc 1 0 q in exists slope offset : T -> R,
  tends l slope (curvature bc qc * (q * times_C L0 + times_P L0)) /\
  tends l offset (Derive_n F 4 zc * (q ^ 3 / 6 * times_C L0 + q ^ 2 / 2 * times_P L0)) /\
  l (fun i => value_at F (bc + delta i) cusp (a i) (s i) / t i ^ 8 =
              (a i - zc) / t i ^ 2 * slope i + offset i).
Proof.
  intros L0. destruct next_terms as [LC LP]. cbv zeta in *.
  pose proof Conv as (_ & Pt & _ & _ & Lq).
  pose proof (letters_tend Peak Conv) as H. letters H.
  assert (tends l (fun i => times_C (L i)) (times_C L0)) by (unfold times_C, fold_s; rational).
  assert (tends l (fun i => times_P (L i)) (times_P L0)) by (unfold times_P; rational).
  set (f2 := curvature bc qc) in *.
  exists (fun i => f2 * (s i / t i * times_C (L i) + times_P (L i))),
    (fun i => (lC (L i) - f2 * ((a i - zc) / t i) * (s i / t i)) / t i * times_C (L i) +
              (lP (L i) - f2 * ((a i - zc) / t i)) / t i * times_P (L i)).
  split; [rational|]. split; [eapply tends_to; [rational|field]|]. from Pt. intros i Ht.
  unfold value_at. rewrite (cusp_scaled _ (t i)), cusp_linear by lra.
  change (scaled _ _) with (L i). field. lra.
Qed.

End FourthOrder.

Lemma fixed_point_converges zc A S :
  converging zc (at_right 0) (fun t => t) (fun t => t ^ 2) (fun t => zc + t ^ 2 * A)
    (fun t => t * S) 1 0 S.
Proof.
  pose proof tends_at_right. repeat split; auto using at_right_positive;
    [limit_of (fun _ : R => 1) at_right_positive|limit_of (fun t => t * A) at_right_positive
    |limit_of (fun _ : R => S) at_right_positive]; intros; algebra.
Qed.

Theorem thm_5_1_R1_holds : thm_5_1_R1.
Proof.
  intros F alpha zc Ha Peak%mode_peak bc f2 U E. set (qc := sqrt _) in Peak.
  unfold reduced_fold, f2. fold bc in Peak |- *. pose proof Peak as (_ & Hb & Hq & _ & _ & ->).
  split.
  - intros A S NZ. pose proof (fixed_point_converges zc A S) as Conv.
    pose proof (converging_weight Peak Conv NZ).
    pose proof (fold_limit Peak Conv). unfold has_limit in *.
    limit_of (fun t => t ^ 2 * weight F (bc + t ^ 2) (zc + t ^ 2 * A) (t * S) *
      (value_at F (bc + t ^ 2) fold (zc + t ^ 2 * A) (t * S) / t ^ 5) / alpha)
      (converging_domain Peak Conv NZ); [|cubic].
    intros t (Ht & Hbeta & In). unfold U, E.
    destruct (blown_map F alpha (bc + t ^ 2) zc t A S) as [-> _]; auto; try lra. algebra.
  - intros a s (_ & _ & _ & _ & Lq)%(branch_at_the_cusp F alpha zc qc a s Ha Peak).
    eapply tends_to; [rational|algebra].
Qed.

Theorem thm_5_1_R2_holds : thm_5_1_R2.
Proof.
  intros F alpha zc Ha M bc f2 f3 U E. pose proof (mode_peak F zc (mode_less F zc M)) as Peak.
  set (qc := sqrt _) in Peak. unfold reduced_fold, reduced_cusp, f2. fold bc f3 in Peak |- *.
  pose proof Peak as (_ & Hb & Hq & _ & _ & ->). destruct M as [C4 _]. split.
  - intros A S NZ. pose proof (fixed_point_converges zc A S) as Conv.
    pose proof (converging_weight Peak Conv NZ).
    pose proof (fold_limit Peak Conv). unfold has_limit in *.
    destruct (next_terms F zc bc qc Peak C4 _ _ _ _ _ Conv) as [LC _].
    destruct (cusp_affine F zc bc qc Peak C4 _ _ _ _ _ Conv)
      as (slope & offset & ? & Loffset & affine).
    lazymatch type of LC with tends _ ?g _ => set (next := g) in LC end. fold f3 in LC, Loffset.
    limit_of (fun t => (t ^ 2 * weight F (bc + t ^ 2) (zc + t ^ 2 * A) (t * S)) ^ 2 *
      (2 * (curvature bc qc * A * S + next t) *
         (value_at F (bc + t ^ 2) fold (zc + t ^ 2 * A) (t * S) / t ^ 5) -
       (A * slope t + offset t)) / alpha)
      (conj affine (converging_domain Peak Conv NZ));
      [|unfold times_C, times_P; cubic].
    intros t (K & Ht & Hbeta & In). replace (_ / t ^ 2) with A in K by algebra. rewrite <- K.
    unfold U, E. destruct (blown_map F alpha (bc + t ^ 2) zc t A S) as (_ & -> & _); auto; try lra.
    unfold next, scaled_letters, scaled, value_at. algebra.
  - intros a s Branch.
    destruct (branch_located F alpha zc qc Ha Peak a s Branch (l := at_right 0) (fun d => d))
      as [At Z]; [easy|].
    destruct (cusp_affine F zc bc qc Peak C4 _ _ _ _ _ At) as (slope & offset & Ls & Lo & affine).
    replace (_ * _) with (64 / (9 * bc ^ 5)) in Ls by (unfold times_C, times_P; cubic).
    assert (NZ : 64 / (9 * bc ^ 5) <> 0) by (apply Rgt_not_eq, Rlt_gt; positive). fold f3 in Lo.
    assert (LA : tends (at_right 0) (fun d => (a d - zc) / d)
      (f3 / (4 * bc ^ 2 * curvature bc qc ^ 2))).
    { limit_of (fun d => - offset d / slope d) (conj (conj Z affine)
        (conj square_root_at_right (tends_nonzero _ _ Ls NZ)));
        [|unfold times_C, times_P; cubic].
      intros d (([_ Zc] & K) & [_ Ed] & ?). fold bc in Zc. rewrite Zc, Ed in K.
      replace (offset d) with (- ((a d - zc) / d * slope d)) by lra. generalize ((a d - zc) / d).
      intros. algebra. }
    split; auto. destruct At as (_ & _ & _ & _ & Lq). eapply tends_to; [rational|algebra].
Qed.
