(* For small delta there is one cusp with s > 0 near the scalar cusp, and only one. *)
From ThresholdNet Require Export Proofs.Locate Proofs.Chord.

Lemma mode_peak F zc : mode 3 F zc ->
  peak F zc (beta_c F zc) (sqrt (- 2 / (beta_c F zc ^ 2 * Derive_n F 3 zc))).
Proof.
  intros (Sm & F1 & F2 & F3). assert (Hb : 0 < beta_c F zc) by (unfold beta_c; positive).
  assert (P : 0 < - 2 / (beta_c F zc ^ 2 * Derive_n F 3 zc)).
  { replace (_ / _) with (2 / (beta_c F zc ^ 2 * - Derive_n F 3 zc)) by algebra. positive. }
  repeat split; auto using sqrt_lt_R0; [unfold beta_c; algebra|]. unfold curvature.
  rewrite pow2_sqrt by lra. algebra.
Qed.

Lemma choose_pairs (P : R -> R -> R -> Prop) : exists a s : R -> R, forall delta a0 s0,
  P delta a0 s0 -> (forall a' s', P delta a' s' -> a' = a0 /\ s' = s0) ->
  a delta = a0 /\ s delta = s0.
Proof.
  set (pair := fun delta => the (fun x => P delta (x 0%nat) (x 1%nat))).
  exists (fun delta => pair delta 0%nat), (fun delta => pair delta 1%nat).
  intros delta a0 s0 H only.
  assert (E : equal 2 (pair delta) (two a0 s0)).
  { apply the_spec; [exact H|]. intros w [? ?]%only [|[|i]] Hi; easy || lia. }
  split; [apply (E 0%nat)|apply (E 1%nat)]; lia.
Qed.

Section Cusps.
Variables (F : R -> R) (zc bc qc : R).
Hypothesis Peak : peak F zc bc qc.

Definition window r delta a s := square zc (qc * sqrt delta) (r * sqrt delta) a s.

Lemma window_iff r delta a s : 0 < delta -> window r delta a s <->
  Rabs ((a - zc) / sqrt delta) <= r /\ Rabs (s / sqrt delta - qc) <= r.
Proof.
  intros Ht%sqrt_lt_R0. replace (_ - qc) with ((s - qc * sqrt delta) / sqrt delta) by algebra.
  rewrite !Rabs_div, (Rabs_pos_eq (sqrt _)), !Rle_div_l by lra. easy.
Qed.

Lemma window_wider r r' delta a s : r <= r' -> window r delta a s -> window r' delta a s.
Proof. intros ? [? ?]. pose proof (sqrt_pos delta). split; nra. Qed.

Lemma root_positive delta : 0 < sqrt delta -> 0 < delta.
Proof. intros P. apply Rnot_le_lt. intros N. rewrite sqrt_neg_0 in P; lra. Qed.

Section Along.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (delta a s : T -> R).

Lemma at_the_cusp_intro : tends l delta 0 -> l (fun i => 0 < delta i) ->
  tends l (fun i => (a i - zc) / sqrt (delta i)) 0 -> tends l (fun i => s i / sqrt (delta i)) qc ->
  at_the_cusp zc qc l delta a s.
Proof.
  intros Ld P Lp Lq. split; [rewrite <- sqrt_0; rational|].
  split; [from P; intros; now apply sqrt_lt_R0|].
  split; [|easy]. eapply tends_ext, tends_const. from P. intros. rewrite pow2_sqrt; [field|]; lra.
Qed.

Hypothesis At : at_the_cusp zc qc l delta a s.

Lemma at_the_cusp_onset : filterlim delta l (at_right 0).
Proof.
  destruct (blowing_up_limits _ _ _ _ _ (converging_bounded At)) as (Ld & _).
  intros P (r & Hr & near)%at_right_iff. unfold filtermap.
  from (conj (proj1 (proj2 At)) (tends_lt _ _ r Ld Hr)). intros i [?%root_positive ?]. auto.
Qed.

Lemma in_window r : 0 < r -> l (fun i => 0 < delta i < r /\ window r (delta i) (a i) (s i)).
Proof.
  intros Hr. pose proof At as (_ & _ & _ & Lp & Lq).
  assert (small : l (fun i => 0 < delta i < r)).
  { apply (at_the_cusp_onset (fun d => 0 < d < r)), at_right_iff. eauto. }
  from (conj small (conj (tends_near _ _ r Lp Hr) (tends_near _ _ r Lq Hr))).
  intros i (Hd & Hp & Hq). rewrite Rminus_0_r in Hp. split; auto. apply window_iff; lra.
Qed.

End Along.

Let triple := (R * R * R)%type.
Let first (i : triple) := fst (fst i).
Let second (i : triple) := snd (fst i).

(* What holds along every approach to the cusp holds on a whole window around it. *)
Lemma on_a_window (P : R -> R -> R -> Prop) :
  (forall (l : (triple -> Prop) -> Prop) (delta a s : triple -> R), Filter l ->
     at_the_cusp zc qc l delta a s -> l (fun i => P (delta i) (a i) (s i))) ->
  exists r, 0 < r /\ forall delta a s, 0 < delta < r -> window r delta a s -> P delta a s.
Proof.
  intros H. set (far := fun i : triple => Rabs (first i) + Rabs ((second i - zc) / sqrt (first i)) +
                                          Rabs (snd i / sqrt (first i) - qc)).
  destruct (H (within (fun i => 0 < first i) (small far)) first second snd _) as (r & Hr & near).
  - apply at_the_cusp_intro; [|now apply (filter_forall (F := small far))|..];
      apply (filterlim_filter_le_1 _ (filter_le_within _)), small_tends; intros i; unfold far;
        cases.
  - exists (r / 4). split; [lra|]. intros delta a s Hd [? ?]%window_iff; [|easy].
    apply (near (delta, a, s)); [|easy]. unfold far, first, second. simpl.
    rewrite (Rabs_pos_eq delta); lra.
Qed.

(* The same, for every approach to the scalar cusp through points with the property Q. *)
Lemma near_the_onset (Q P : R -> R -> R -> Prop) :
  (forall (l : (triple -> Prop) -> Prop) (delta a s : triple -> R), Filter l ->
     approaching zc l delta a s -> l (fun i => Q (delta i) (a i) (s i)) ->
     l (fun i => P (delta i) (a i) (s i))) ->
  exists r, 0 < r /\ forall delta a s, 0 < delta < r -> Rabs (a - zc) < r -> 0 < s < r ->
    Q delta a s -> P delta a s.
Proof.
  intros H. set (far := fun i : triple => Rabs (first i) + Rabs (second i - zc) + Rabs (snd i)).
  destruct (H (within (fun i => 0 < first i /\ 0 < snd i /\
    Q (first i) (second i) (snd i)) (small far))
              first second snd _) as (r & Hr & near).
  - repeat split; [..|apply (filter_forall (F := small far)); tauto];
      apply (filterlim_filter_le_1 _ (filter_le_within _)), small_tends; intros i; unfold far;
        cases.
  - apply (filter_forall (F := small far)). tauto.
  - exists (r / 4). split; [lra|]. intros delta a s Hd Ha Hs HQ.
    apply (near (delta, a, s)); [|easy]. unfold far, first, second. simpl. cases.
Qed.

Definition solves delta a s :=
  value_at F (bc + delta) fold a s = 0 /\ value_at F (bc + delta) cusp a s = 0.

(* The two equations, each over the limit of its leading partial derivative. *)
Let by_a poly delta : planar :=
  fun a s => 9 * bc ^ 5 / 64 * (value_at F (bc + delta) poly a s / sqrt delta ^ 6).
Let by_s poly delta : planar :=
  fun a s => - 3 * bc ^ 3 / 4 * (value_at F (bc + delta) poly a s / sqrt delta ^ 4).

Lemma nearly_the_identity : exists r, 0 < r /\ forall delta a s, 0 < delta < r ->
  window r delta a s ->
  smooth_fields F 3 a s /\
  (Rabs (by_a cusp_a delta a s - 1) < 1 / 4 /\ Rabs (by_a cusp_s delta a s - 0) < 1 / 4) /\
  (Rabs (by_s fold_a delta a s - 0) < 1 / 4 /\ Rabs (by_s fold_s delta a s - 1) < 1 / 4).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). apply on_a_window. intros l delta a s Fl At.
  apply filter_and; [eapply fields_smooth, converging_bounded; eauto|].
  pose proof (cusp_a_limit Peak At).
  pose proof (cusp_s_limit Peak At).
  pose proof (fold_a_limit Peak At).
  pose proof (fold_s_limit Peak At). unfold has_limit in *.
  repeat apply filter_and; (apply tends_near; [|lra]); unfold by_a, by_s;
    (eapply tends_to; [rational|cubic]).
Qed.

Lemma one_in_a_window : exists r, 0 < r < qc /\ at_right 0 (fun delta => exists a s,
  (window r delta a s /\ solves delta a s) /\
  forall a' s', window r delta a' s' /\ solves delta a' s' -> a' = a /\ s' = s).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). destruct nearly_the_identity as (r0 & Hr0 & near).
  set (r := Rmin r0 (qc / 2)). assert (Hr : 0 < r < qc /\ r <= r0) by (unfold r; cases).
  exists r. split; [easy|].
  assert (small : at_right 0 (fun delta => 0 < delta < r)) by (apply at_right_iff; now exists r).
  assert (At : at_the_cusp zc qc (at_right 0) (fun d => d) (fun _ => zc) (fun d => qc * sqrt d)).
  { apply at_the_cusp_intro; [apply tends_at_right|from small; tauto|..];
      eapply tends_ext, tends_const; from small; intros d [?%sqrt_lt_R0 _]; algebra. }
  assert (centre : at_right 0 (fun d =>
    Rabs (by_a cusp d zc (qc * sqrt d) / sqrt d - 0) < r / 2 /\
    Rabs (by_s fold d zc (qc * sqrt d) / sqrt d - 0) < r / 2)).
  { pose proof (cusp_limit Peak At).
    pose proof (fold_limit Peak At). unfold has_limit in *.
    apply filter_and; (apply tends_near; [|lra]);
      [limit_of (fun d => 9 * bc ^ 5 / 64 *
        (value_at F (bc + d) cusp zc (qc * sqrt d) / sqrt d ^ 7)) small
      |limit_of (fun d => - 3 * bc ^ 3 / 4 *
        (value_at F (bc + d) fold zc (qc * sqrt d) / sqrt d ^ 5)) small];
      try cubic; intros d [?%sqrt_lt_R0 _]; unfold by_a, by_s; algebra. }
  from (conj small centre). intros delta (Hd & Ca & Cs).
  pose proof (sqrt_lt_R0 _ (proj1 Hd)) as Ht.
  rewrite Rminus_0_r, Rabs_div, (Rabs_pos_eq (sqrt _)), Rlt_div_l in Ca, Cs by lra.
  assert (same : forall a s, solves delta a s <-> by_a cusp delta a s = 0 /\
    by_s fold delta a s = 0).
  { intros a s. unfold solves. split; [unfold by_a, by_s; intros [-> ->]; lra|]. intros [Za Zs].
    split.
    - transitivity (by_s fold delta a s * sqrt delta ^ 4 * - 4 / (3 * bc ^ 3));
        [unfold by_s|rewrite Zs]; algebra.
    - transitivity (by_a cusp delta a s * sqrt delta ^ 6 * 64 / (9 * bc ^ 5));
        [unfold by_a|rewrite Za]; algebra. }
  destruct (one_zero (by_a cusp delta) (by_a cusp_a delta) (by_a cusp_s delta)
                     (by_s fold delta) (by_s fold_a delta) (by_s fold_s delta)
                     zc (qc * sqrt delta) (r * sqrt delta))
                       as (a & s & In & Za & Zs & only); try lra.
  1, 2: intros a s In; destruct (near delta a s) as (Sm & ? & ?);
    [lra|apply (window_wider r); [lra|exact In]|]; (split; [|lra]);
    pose proof (gradient_fold F (bc + delta) a s (smooth_fields_less _ _ _ _ Sm));
    destruct (gradient_second_order F (bc + delta) a s Sm) as (_ & _ & ?); unfold by_a, by_s;
    (eapply gradient_to; [gradients|cbv beta; algebra..]).
  exists a, s. split; [now rewrite same|]. intros a' s' [? [? ?]%same]. auto.
Qed.

Lemma domain_near : exists r, 0 < r /\ forall delta a s,
  0 < delta < r -> Rabs (a - zc) < r -> 0 < s < r -> True ->
  map_domain F 3 a s /\ 0 < half_difference F a s /\ 0 < value_at F (bc + delta) lm a s.
Proof. apply near_the_onset. intros. now apply (approaching_domain F zc bc qc). Qed.

Theorem cusps_exist : exists (a s : R -> R) r, 0 < r /\
  approaching zc (at_right 0) (fun delta => delta) a s /\
  at_right 0 (fun delta => solves delta (a delta) (s delta) /\
    forall a' s', Rabs (a' - zc) < r -> 0 < s' < r -> solves delta a' s' ->
      a' = a delta /\ s' = s delta).
Proof.
  destruct one_in_a_window as (w & Hw & one).
  destruct (choose_pairs (fun delta a s => window w delta a s /\ solves delta a s)) as (a & s & is).
  destruct (near_the_onset solves (window w)) as (r & Hr & inside).
  { intros l delta a' s' Fl App Z. apply (cusps_located F zc bc qc Peak) in App; auto.
    - from (in_window _ _ _ App w (proj1 Hw)). tauto.
    - from Z. intros i [-> _]. lra. }
  assert (small : at_right 0 (fun delta => 0 < delta < r)) by (apply at_right_iff; now exists r).
  assert (found : at_right 0 (fun delta => 0 < delta < r /\ window w delta (a delta) (s delta) /\
    solves delta (a delta) (s delta) /\
    forall a' s', window w delta a' s' /\ solves delta a' s' -> a' = a delta /\ s' = s delta)).
  { from (conj small one). intros delta (? & a0 & s0 & H & only).
    destruct (is delta a0 s0 H only) as [-> ->]. tauto. }
  assert (Lt : tends (at_right 0) (fun delta => (qc + w) * sqrt delta) 0).
  { pose proof tends_at_right. eapply tends_to; [rational|]. rewrite sqrt_0. ring. }
  exists a, s, r. split; [easy|]. split; [|from found; intros delta (? & _ & ? & ?); auto 6].
  split; [apply tends_at_right|].
  split; [|split]; [eapply tends_squeeze, Lt..|]; from found; intros delta (Hd & W & _);
    pose proof (sqrt_lt_R0 _ (proj1 Hd)); unfold window, square in W;
    rewrite !Rabs_le_between in *; nra.
Qed.

End Cusps.
