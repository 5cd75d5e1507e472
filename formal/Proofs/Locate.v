(* Points that approach the scalar cusp in any manner, and where the cusps among them must be.

   On a fold, and on its stable side, s is the largest of the scales. With t = s, the fold is
   5 p^2 + qc^2 d = 1, and the cusp equation on it is p = 0.
   An estimate in a fixed neighbourhood locates them, and Cusps.v then uses the chord map. *)
From ThresholdNet Require Export Proofs.Converging.

Section Locate.
Variables (F : R -> R) (zc bc qc : R).
Hypothesis Peak : peak F zc bc qc.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (delta a s : T -> R).

Definition approaching :=
  tends l delta 0 /\ tends l a zc /\ tends l s 0 /\ l (fun i => 0 < delta i /\ 0 < s i).

(* With t^2 = delta, p tends to 0 and q to qc. *)
Definition at_the_cusp := converging zc l (fun i => sqrt (delta i)) delta a s 1 0 qc.

Hypothesis App : approaching.
Let value poly i := value_at F (bc + delta i) poly (a i) (s i).

(* A scale that none of the three exceeds. *)
Let scale i := sqrt (s i ^ 2 + 5 * (a i - zc) ^ 2 + qc ^ 2 * delta i).

Lemma scale_spec : l (fun i => 0 < delta i /\ 0 < s i /\ 0 < scale i /\
  (s i / scale i) ^ 2 + 5 * ((a i - zc) / scale i) ^ 2 + qc ^ 2 * (delta i / scale i ^ 2) = 1).
Proof.
  from (proj2 (proj2 (proj2 App))). intros i [Hd Hs].
  assert (P : 0 < s i ^ 2 + 5 * (a i - zc) ^ 2 + qc ^ 2 * delta i).
  { generalize (pow2_ge_0 (a i - zc)) (pow2_ge_0 qc). nra. }
  assert (Ht : 0 < scale i) by now apply sqrt_lt_R0. repeat split; auto.
  apply (Rmult_eq_reg_r (scale i ^ 2)); [|nra]. rewrite Rmult_1_l. unfold scale at 5.
  rewrite pow2_sqrt by lra. algebra.
Qed.

(* A bound on 5 p^2 + qc^2 d bounds each of the two. *)
Lemma ellipse_bounded (p d : T -> R) B :
  l (fun i => 0 < d i /\ 5 * p i ^ 2 + qc ^ 2 * d i <= B) -> is_bounded l d /\ is_bounded l p.
Proof.
  destruct Peak as (_ & _ & Hq & _). assert (0 < qc ^ 2) by positive. intros H'. split.
  - exists (B / qc ^ 2). from H'. intros i [Hd bound]. rewrite Rabs_pos_eq by lra.
    apply Rle_div_r; auto. nra.
  - apply (bounded_square _ B). from H'. intros i [Hd bound]. nra.
Qed.

Lemma scale_blows_up : blowing_up (l := l) zc scale delta a s.
Proof.
  destruct App as (? & ? & ? & _). split; [|split; [from scale_spec; tauto|]].
  { unfold scale. eapply tends_to; [rational|]. rewrite <- sqrt_0 at 3. f_equal. ring. }
  assert (spec : l (fun i => 0 < delta i / scale i ^ 2 /\ (s i / scale i) ^ 2 +
    5 * ((a i - zc) / scale i) ^ 2 + qc ^ 2 * (delta i / scale i ^ 2) = 1)).
  { from scale_spec. intros i (? & ? & ? & ?). split; [positive|easy]. }
  apply and_assoc. split.
  - apply (ellipse_bounded _ _ 1). from spec. intros i [? ?].
    pose proof (pow2_ge_0 (s i / scale i)). lra.
  - apply (bounded_square _ 1). from spec. intros i [? ?].
    generalize (pow2_ge_0 ((a i - zc) / scale i)) (pow2_ge_0 qc). nra.
Qed.

Lemma small_letters :
  tends l (fun i => value lm i / s i ^ 3) (curvature bc qc / -3) /\
  is_close l (fun i => value lC i / (s i * scale i))
             (fun i => curvature bc qc * ((a i - zc) / scale i)).
Proof.
  destruct Peak as (Sm & _ & _ & _ & F2 & F3), App as (_ & La & Ls & _),
    scale_blows_up as (_ & _ & _ & Bp & Bq).
  assert (L : tends l (fun i => Rabs (a i - zc) + s i) 0) by (eapply tends_to; [rational|cases]).
  assert (small : forall e, 0 < e -> l (fun i => 0 < s i /\ 0 < scale i /\
    Rabs (value lm i / s i ^ 3 - curvature bc qc / -3) <= e /\
    Rabs (value lC i / (s i * scale i) - curvature bc qc * ((a i - zc) / scale i)) <=
      e * (Rabs ((a i - zc) / scale i) + s i / scale i))).
  { intros e He. destruct (small_contrast F zc e Sm F2 He) as (r & Hr & near).
    from (conj scale_spec (tends_lt _ _ r L Hr)). intros i ((_ & Hs & Ht & _) & inside).
    destruct (near _ _ Hs inside) as [Bm BC]. rewrite F3 in Bm, BC. do 2 (split; [easy|]).
    assert (over : forall x y k B, 0 < k -> y * k = x -> Rabs x <= B * k -> Rabs y <= B).
    { intros x y k B Hk <-. rewrite Rabs_mult, (Rabs_pos_eq k) by lra. nra. }
    unfold value, value_at, letters_at. project. split.
    - revert Bm. apply over; [positive|field; lra].
    - eapply (over _ _ (s i * scale i)), Rle_trans; [positive| |apply BC|]; [field; lra|].
      rewrite Rabs_div, (Rabs_pos_eq (scale i)) by lra. right. field. lra. }
  split.
  - apply tends_iff. intros e He. from (small (e / 2) ltac:(lra)). intros. lra.
  - split; [eapply bounded_mult, Bp; eapply tends_bounded, tends_const|].
    destruct Bp as [B HB], Bq as [B' HB']. apply (tends_zero _ (B + B')). intros e He.
    from (conj (small e He) (conj HB HB')).
    intros i ((_ & _ & _ & bound) & ? & ?%Rabs_le_between). nra.
Qed.

Lemma approaching_domain : l (fun i =>
  map_domain F 3 (a i) (s i) /\ 0 < half_difference F (a i) (s i) /\ 0 < value lm i).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). destruct small_letters as [Lm _].
  assert (Pm : l (fun i => 0 < value lm i / s i ^ 3)).
  { apply (tends_gt _ _ _ Lm). replace (_ / _) with (2 / (3 * bc ^ 2 * qc ^ 2)) by algebra.
    positive. }
  assert (LA : tends l (fun i => half_sum (Derive_n F 1) (a i) (s i)) (1 / bc)).
  { pose proof (density_close F zc bc qc Peak _ _ _ _ scale_blows_up).
    pose proof (tends_close _ _ (proj1 scale_blows_up)). eapply close_tends, tends_const.
    close_by (fun i => 1 / bc + scale i ^ 2 * scaled_density F bc scale a s i) scale_spec.
    intros. unfold scaled_density. split; algebra. }
  from (conj (conj scale_spec (fields_smooth F zc bc qc Peak _ _ _ _ scale_blows_up))
    (conj Pm (tends_gt _ _ 0 LA ltac:(positive)))).
  intros i (((_ & Hs & _) & Sm) & Hm & HA). apply Rlt_div_r in Hm; [|positive].
  unfold value, value_at, letters_at in *. cbn [lm] in *.
  assert (0 < half_difference F (a i) (s i)) by nra. split; [split|split]; auto; lra.
Qed.

(* From here on, the points are on a fold or on its stable side. *)
Hypothesis Inside : l (fun i => value fold i <= 0).

Lemma contrast_dominates : blowing_up (l := l) zc s delta a s.
Proof.
  pose proof Peak as (_ & Hb & Hq & _). pose proof App as (Ld%tends_close & _ & Ls & _).
  destruct small_letters as [Cm%tends_close CC].
  destruct (letters_close F zc bc qc Peak _ _ _ _ scale_blows_up) as (_ & _ & _ & Cn & _).
  set (k := 3 * bc ^ 3 * qc ^ 4 / 2). assert (Hk : 0 < k) by positive.
  assert (C : is_close l (fun i => k * (value fold i / (s i ^ 3 * scale i ^ 2))) (fun i =>
    5 * ((a i - zc) / scale i) ^ 2 + qc ^ 2 * (delta i / scale i ^ 2) - (s i / scale i) ^ 2)).
  { close_by (fun i => k * ((bc + delta i) * (value lC i / (s i * scale i)) ^ 2 -
      ln' (scaled_letters F bc scale delta a s i) * (value lm i / s i ^ 3))) scale_spec.
    intros. unfold k, value, value_at, fold, scaled_letters, scaled, letters_at. split; algebra. }
  apply (close_nonpositive _ _ (1 / 2)) in C; [|from (conj Inside scale_spec)|lra].
  2:{ intros i (? & _ & ? & ? & _). assert (0 < / (s i ^ 3 * scale i ^ 2)) by positive.
      assert (value fold i / (s i ^ 3 * scale i ^ 2) <= 0); nra. }
  split; [easy|]. split; [from scale_spec; tauto|]. apply and_assoc. split.
  - apply (ellipse_bounded _ _ 3). from (conj C scale_spec).
    intros i (less & Hd & Hs & Ht & one). split; [positive|].
    apply (Rmult_le_reg_r ((s i / scale i) ^ 2)); [positive|].
    replace (_ * _) with (5 * ((a i - zc) / scale i) ^ 2 + qc ^ 2 * (delta i / scale i ^ 2))
      by algebra. lra.
  - exists 1. from scale_spec. intros. replace (s _ / s _) with 1 by algebra. cases.
Qed.

Let p i := (a i - zc) / s i.
Let d i := delta i / s i ^ 2.
Let level i := 5 * p i ^ 2 + qc ^ 2 * d i - 1.

Lemma polynomials_close : let k := 3 * bc ^ 3 * qc ^ 4 / 2 in
  is_close l (fun i => k * (value fold i / s i ^ 5)) level /\
  is_close l (fun i => k * (value fold_s i / s i ^ 4)) (fun i => 3 * level i - 2) /\
  is_close l (fun i => k / curvature bc qc * (value cusp i / s i ^ 7))
             (fun i => p i * (3 * level i - 16 / 3)).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). intros k.
  pose proof (letters_close F zc bc qc Peak _ _ _ _ contrast_dominates) as H. letters H.
  set (L := scaled_letters F bc s delta a s) in *.
  split; [|split]; [eapply (close_ext (fun i => k * fold (L i)))
                   |eapply (close_ext (fun i => k * fold_s (L i)))
                   |eapply (close_ext (fun i => k / curvature bc qc * cusp (L i)))].
  2, 4, 6: polynomials; closes.
  all: from scale_spec; intros i (_ & Hs & _); split; [f_equal|unfold k, level, p, d; algebra].
  all: unfold value, value_at, L, scaled_letters; symmetry.
  - rewrite (fold_scaled _ (s i)) by lra. field. lra.
  - rewrite (fold_s_scaled _ (s i)) by lra. field. lra.
  - rewrite (cusp_scaled _ (s i)) by lra. field. lra.
Qed.

Lemma level_small e : 0 < e -> l (fun i => level i < e).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). apply (close_nonpositive _ _ e (proj1 polynomials_close)).
  from (conj Inside scale_spec). intros i (? & _ & ? & _).
  assert (0 < / s i ^ 5) by positive. assert (0 < 3 * bc ^ 3 * qc ^ 4 / 2) by positive.
  assert (value fold i / s i ^ 5 <= 0); nra.
Qed.

(* A larger contrast leads further into the stable side. *)
Theorem fold_falls : l (fun i => value fold_s i < 0).
Proof.
  pose proof Peak as (_ & Hb & Hq & _). destruct polynomials_close as (_ & [_ L] & _).
  from (conj scale_spec (conj (level_small (1 / 3) ltac:(lra))
    (tends_lt _ _ 1 L Rlt_0_1))). intros i ((_ & ? & _) & ? & ?). apply Rnot_le_lt. intros ?.
  assert (0 < / s i ^ 4) by positive. assert (0 < 3 * bc ^ 3 * qc ^ 4 / 2) by positive.
  assert (0 <= value fold_s i / s i ^ 4); nra.
Qed.

Lemma rescale : tends l p 0 -> tends l level 0 -> at_the_cusp.
Proof.
  pose proof Peak as (_ & Hb & Hq & _). destruct App as (Ld & _ & _ & P). intros Lp Ll.
  assert (Pt : l (fun i => 0 < sqrt (delta i) /\ 0 < s i /\ sqrt (delta i) ^ 2 = delta i)).
  { from P. intros i [? ?]. repeat split; auto using sqrt_lt_R0. apply pow2_sqrt. lra. }
  assert (Lq : tends l (fun i => s i / sqrt (delta i)) qc).
  { limit_of (fun i => sqrt (qc ^ 2 / (level i + 1 - 5 * p i ^ 2))) Pt; [|lra|].
    - intros i (? & ? & E). rewrite <- (sqrt_pow2 (s i / _)) by (left; positive). f_equal.
      unfold level, d. rewrite <- E at 1.
      replace (_ - _) with (qc ^ 2 * sqrt (delta i) ^ 2 / s i ^ 2);
        algebra.
    - rewrite <- (sqrt_pow2 qc) at 2 by lra. f_equal. field. }
  split; [rewrite <- sqrt_0; rational|]. split; [from Pt; tauto|]. repeat split; auto.
  - eapply tends_ext, tends_const. from Pt. intros i (? & _ & E). rewrite E. field. nra.
  - limit_of (fun i => p i * (s i / sqrt (delta i))) Pt; intros; unfold p; algebra.
Qed.

Theorem cusps_located : l (fun i => value fold i = 0 /\ value cusp i = 0) -> at_the_cusp.
Proof.
  intros Z. destruct polynomials_close as (Lf%close_zero & _ & Lc%close_zero).
  2, 3: from Z; intros i [Z1 Z2]; rewrite ?Z1, ?Z2; lra.
  apply rescale; auto.
  limit_of (fun i => p i * (3 * level i - 16 / 3) / (3 * level i - 16 / 3))
    (level_small 1 Rlt_0_1); intros; try field; lra.
Qed.

(* So is any point of the stable side whose coupling is as large as that of the cusp. *)
Theorem strongest_located (e : T -> R) : tends l (fun i => e i / delta i) (1 / (3 * bc)) ->
  l (fun i => e i <= coupling_at F (bc + delta i) (a i) (s i)) -> at_the_cusp.
Proof.
  pose proof Peak as (_ & Hb & Hq & _). intros Le%tends_close large.
  pose proof contrast_dominates as (_ & _ & Bd%close_same & _).
  assert (one : tends l (fun i => s i / s i) 1).
  { eapply tends_ext, tends_const. from scale_spec. intros. algebra. }
  pose proof (coupling_close F zc bc qc Peak _ _ _ _ contrast_dominates 1 one R1_neq_R0).
  set (E := fun i => coupling_at F (bc + delta i) (a i) (s i)).
  assert (C : is_close l (fun i => 6 * bc * qc ^ 2 / s i ^ 2 * (e i - E i))
                         (fun i => 8 * p i ^ 2 - level i)).
  { close_by (fun i => 6 * bc * qc ^ 2 * (e i / delta i * (delta i / s i ^ 2) - E i / s i ^ 2))
      scale_spec. intros. unfold level, p, d. split; algebra. }
  assert (small : forall k, 0 < k -> l (fun i => 8 * p i ^ 2 - level i < k /\ level i < k)).
  { intros k Hk. apply filter_and; [|now apply level_small].
    apply (close_nonpositive _ _ k C); auto.
    from (conj large scale_spec). intros i (? & _ & ? & _).
    assert (0 < 6 * bc * qc ^ 2 / s i ^ 2) by positive. unfold E. nra. }
  apply rescale; apply tends_iff; intros k Hk.
  - from (small (k ^ 2) ltac:(positive)). intros. apply Rabs_def1; nra.
  - from (small k Hk). intros i ?. pose proof (pow2_ge_0 (p i)). apply Rabs_def1; lra.
Qed.

End Locate.

Arguments approaching zc {T} l.
Arguments at_the_cusp zc qc {T} l.
