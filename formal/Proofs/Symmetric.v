(* A symmetric law whose density falls away from its centre: f, its mean m, and the slope k. *)
From ThresholdNet Require Export Model.Beyond Proofs.Plane Proofs.Derivatives Proofs.Comparison.

Lemma rises (g g' : R -> R) a b : a <= b ->
  (forall z, a <= z <= b -> is_derive g z (g' z)) ->
  (forall z, a < z < b -> 0 <= g' z) -> g a <= g b.
Proof.
  intros [lt| ->] D sign; [|lra].
  destruct (mean_value_between g g' a b lt D) as (z & Hz%sign & E). nra.
Qed.

Lemma falls (g g' : R -> R) a b : a <= b ->
  (forall z, a <= z <= b -> is_derive g z (g' z)) ->
  (forall z, a < z < b -> g' z <= 0) -> g b <= g a.
Proof.
  intros [lt| ->] D sign; [|lra].
  destruct (mean_value_between g g' a b lt D) as (z & Hz%sign & E). nra.
Qed.

Lemma crosses (g : R -> R) a b : (forall z, continuous g z) -> a < b -> 0 < g a -> g b < 0 ->
  exists z, a < z /\ g z = 0.
Proof.
  intros C lt Ha Hb. destruct (Ranalysis5.IVT_interv (fun z => - g z) a b) as (z & Hz & root);
    try lra; [intros; apply continuity_pt_opp, continuity_pt_filterlim, C|].
  exists z. assert (z <> a) by (intros ->; lra). lra.
Qed.

(* The numerator of the derivative of k, from s, m and the jet of the density. *)
Definition bend (s m f f' f'' : R) := s * f' ^ 2 + (m - f) * (2 * f' + s * f'').

Section Symmetric.
Variables (F f : R -> R) (zc : R).
Hypothesis Law : symmetric_law F f zc.
Let m := mean_density F zc.
Let k := mean_slope F f zc.

Lemma law_derive z : is_derive F z (f z).
Proof. apply Law. Qed.

Lemma law_density z : Derive_n F 1 z = f z.
Proof. apply is_derive_unique, law_derive. Qed.

Lemma law_nonneg z : 0 <= f z.
Proof. apply (density_nonneg F); apply Law. Qed.

Lemma law_mirror s : F (zc - s) = 1 - F (zc + s).
Proof. destruct Law as (_ & _ & mirror & _). specialize (mirror s). lra. Qed.

Lemma law_centre : F zc = 1 / 2.
Proof. generalize (law_mirror 0). rewrite Rplus_0_r, Rminus_0_r. lra. Qed.

Lemma law_reflected y : F y = 1 - F (2 * zc - y).
Proof.
  replace (2 * zc - y) with (zc + (zc - y)) by ring. rewrite <- law_mirror. f_equal. ring.
Qed.

Lemma density_mirror s : f (zc - s) = f (zc + s).
Proof.
  rewrite <- law_density. apply is_derive_unique.
  apply (is_derive_ext (fun y => 1 - F (2 * zc - y))); [intros; symmetry; apply law_reflected|].
  auto_derive; [eexists; apply law_derive|]. erewrite is_derive_unique by apply law_derive.
  replace (2 * zc + - (zc - s)) with (zc + s) by ring. ring.
Qed.

Lemma smooth_mirror s : smooth_near 3 F (zc + s) ->
  smooth_near 3 F (zc - s) /\
  Derive_n F 2 (zc - s) = - Derive_n F 2 (zc + s) /\ Derive_n F 3 (zc - s) = Derive_n F 3 (zc + s).
Proof.
  intros (r & Hr & near)%locally_iff.
  destruct (derivatives_known 3 F
    (fun j y => match j with O => 1 | _ => 0 end - (-1) ^ j * Derive_n F j (2 * zc - y)) (zc - s))
    as [Sm values].
  - apply locally_iff. exists r. split; [easy|]. intros y Hy.
    destruct (near (2 * zc - y)) as [D C]; [clear - Hy; cases|].
    split; [simpl; rewrite (law_reflected y); ring|]. split.
    + intros j Hj%D. change (Derive_n F (S j)) with (Derive (Derive_n F j)). revert Hj.
      generalize (Derive_n F j). intros g Dg. auto_derive; [exact Dg|].
      change (fun x => g x) with g. simpl. unfold Rminus. ring.
    + apply (tends_minus (fun _ => 0)), tends_mult, (tends_apply (Derive_n F 3));
        try apply tends_const; [easy|].
      apply (ex_derive_continuous (fun y => 2 * zc - y)). now auto_derive.
  - split; [easy|]. rewrite !values by lia. replace (2 * zc - (zc - s)) with (zc + s) by ring.
    split; ring.
Qed.

Lemma density_derive s : 0 < s -> 0 < f (zc + s) ->
  is_derive f (zc + s) (Derive_n F 2 (zc + s)) /\ Derive_n F 2 (zc + s) < 0 /\
  smooth_near 3 F (zc + s).
Proof.
  intros Hs Hf. destruct Law as (_ & _ & _ & right).
  destruct (right (zc + s)) as [Sm ?]; [lra|easy|].
  split; [|easy]. apply (is_derive_ext _ _ _ _ law_density), (smooth_near_derive 3); auto.
Qed.

(* Otherwise f would be highest on [p, q] at a point beyond p, where it is falling. *)
Lemma density_falls_strictly p q : 0 <= p < q -> 0 < f (zc + q) -> f (zc + q) < f (zc + p).
Proof.
  intros range Hq. apply Rnot_le_lt. intros le.
  destruct (extreme_value f (zc + p) (zc + q)) as (y & Hy & top); [apply Law|lra|].
  assert (exists t, p < t <= q /\ f y <= f (zc + t)) as (t & Ht & high).
  { destruct (Req_dec y (zc + p)) as [->|]; [exists q; lra|exists (y - zc)].
    replace (zc + (y - zc)) with y by ring. lra. }
  pose proof (top (zc + q) ltac:(lra)).
  destruct (density_derive t) as (D%derive_iff & negative & _); [lra|lra|].
  destruct (proj1 (within_iff _ _ _) (tends_lt _ _ 0 D negative)) as (r & Hr & near).
  set (v := Rmax p (t - r / 2)).
  assert (Hv : p <= v < t /\ t - v < r) by (clear - Hr Ht; unfold v; cases).
  specialize (near (zc + v) ltac:(rewrite Rabs_left; lra) ltac:(lra)).
  replace (_ / _) with ((f (zc + t) - f (zc + v)) / (t - v)) in near by (field; lra).
  apply Rlt_div_l in near; [|lra]. specialize (top (zc + v)). lra.
Qed.

Lemma density_falls p q : 0 <= p <= q -> f (zc + q) <= f (zc + p).
Proof.
  intros [Hp [lt| ->]]; [|lra]. pose proof (law_nonneg (zc + p)).
  pose proof (density_falls_strictly p q). lra.
Qed.

Lemma mass s : s <> 0 -> F (zc + s) = 1 / 2 + s * m s.
Proof. intros. unfold m, mean_density. now field. Qed.

Lemma mean_attained s : 0 < s -> exists t, 0 < t < s /\ m s = f (zc + t).
Proof.
  intros Hs. destruct (mean_value F f zc (zc + s) law_derive) as (z & Hz & E); [lra|].
  exists (z - zc). replace (zc + (z - zc)) with z by ring. rewrite mass, law_centre in E by lra.
  split; nra.
Qed.

Lemma mean_above s : 0 < s -> f (zc + s) <= m s /\ (0 < f (zc + s) -> f (zc + s) < m s).
Proof.
  intros (t & Ht & ->)%mean_attained.
  split; [apply density_falls|apply density_falls_strictly]; lra.
Qed.

Lemma mean_small s c : 0 <= s -> 0 < c -> exists t, s < t /\ m t < c.
Proof.
  intros Hs Hc. pose proof (Rinv_0_lt_compat c Hc). exists (s + / c). split; [lra|].
  apply Rlt_div_l; [lra|]. destruct Law as ([range _] & _). specialize (range (zc + (s + / c))).
  assert (c * / c = 1) by (field; lra). nra.
Qed.

Lemma density_attains s c : 0 <= s -> 0 < c < f (zc + s) -> exists t, s < t /\ f (zc + t) = c.
Proof.
  intros Hs Hc. destruct (mean_small s c) as (t & Ht & small); [lra..|].
  destruct (mean_above t) as [? _]; [lra|].
  destruct (crosses (fun z => f z - c) (zc + s) (zc + t)) as (z & Hz & root); try lra.
  { intros z. apply tends_minus, tends_const. apply Law. }
  exists (z - zc). replace (zc + (z - zc)) with z by ring. lra.
Qed.

Lemma mean_attains s c : 0 < s -> 0 < c < m s -> exists t, s < t /\ m t = c.
Proof.
  intros Hs Hc. destruct (mean_small s c) as (t & Ht & small); [lra..|].
  destruct (crosses (fun t => F (zc + t) - 1 / 2 - t * c) s t) as (z & Hz & root);
    rewrite ?mass by lra; try nra.
  { intros z. apply @ex_derive_continuous. auto_derive. eexists. apply law_derive. }
  exists z. rewrite mass in root by lra. split; nra.
Qed.

Lemma mean_derive s : 0 < s -> is_derive m s ((f (zc + s) - m s) / s).
Proof.
  intros Hs. unfold m, mean_density.
  auto_derive; [split; [eexists; apply law_derive|split; [lra|easy]]|].
  erewrite is_derive_unique by apply law_derive. field. lra.
Qed.

Lemma mean_falls p q : 0 < p <= q -> m q <= m p.
Proof.
  intros range. apply (falls m (fun s => (f (zc + s) - m s) / s)); [lra|..]; intros s Hs.
  - apply mean_derive. lra.
  - destruct (mean_above s); [lra|]. apply Rle_div_l; lra.
Qed.

Lemma slope_positive s : 0 < s -> 0 < f (zc + s) -> 0 < k s.
Proof.
  intros Hs Hf. destruct (density_derive s Hs Hf) as (_ & ? & _), (mean_above s Hs) as [_ above].
  replace (k s) with ((m s - f (zc + s)) / (s * - Derive_n F 2 (zc + s)))
    by (unfold k, mean_slope; fold m; field; lra).
  apply Rdiv_lt_0_compat; nra.
Qed.

Lemma slope_derive s : 0 < s -> 0 < f (zc + s) -> let f' := Derive_n F 2 (zc + s) in
  is_derive k s (bend s (m s) (f (zc + s)) f' (Derive_n F 3 (zc + s)) / (s * f') ^ 2).
Proof.
  intros Hs Hf. destruct (density_derive s Hs Hf) as (Df & negative & Sm).
  pose proof (smooth_near_derive 3 F _ 2 Sm ltac:(lia)) as Df'. pose proof (mean_derive s Hs) as Dm.
  unfold k, mean_slope, bend. fold m. revert Df negative Df' Dm.
  generalize (Derive_n F 2) (Derive_n F 3 (zc + s)) m. intros g d h Df negative Dg Dh.
  auto_derive; [repeat split; try (eexists; eassumption); nra|].
  rewrite (is_derive_unique (fun x : R => f x) _ _ Df),
    (is_derive_unique (fun x : R => g x) _ _ Dg),
    (is_derive_unique (fun x : R => h x) _ _ Dh). field. lra.
Qed.

Lemma concave_iff : concave_mean F f zc <-> forall s, 0 < s -> 0 < f (zc + s) ->
  0 <= bend s (m s) (f (zc + s)) (Derive_n F 2 (zc + s)) (Derive_n F 3 (zc + s)).
Proof.
  split; intros H s Hs Hf; specialize (H s Hs Hf); pose proof (slope_derive s Hs Hf) as D;
    destruct (density_derive s Hs Hf) as (_ & ? & _);
    assert (0 < (s * Derive_n F 2 (zc + s)) ^ 2) by (apply pow2_gt_0; nra).
  - destruct H as (d & <-%is_derive_unique & sign). fold k in sign.
    rewrite (is_derive_unique _ _ _ D) in sign. apply Rle_div_r in sign; lra.
  - eexists. split; [exact D|]. apply Rle_div_r; lra.
Qed.

Hypothesis Concave : concave_mean F f zc.

Lemma slope_rises p q : 0 < p <= q -> 0 < f (zc + q) -> k p <= k q.
Proof.
  intros range Hq. apply (rises k (Derive k)); [lra|..]; intros s Hs;
    pose proof (density_falls s q); (destruct (Concave s) as (d & D & sign); [lra..|]);
    fold k in D; now rewrite (is_derive_unique _ _ _ D).
Qed.

Lemma below_tangent_inside s p : 0 < s -> 0 < f (zc + s) -> 0 < p -> 0 < f (zc + p) ->
  m p - k s * f (zc + p) <= m s - k s * f (zc + s).
Proof.
  intros Hs Hfs Hp Hfp. set (g := fun t => m t - k s * f (zc + t)).
  set (g' := fun t => Derive_n F 2 (zc + t) * (k t - k s)).
  assert (D : forall t, 0 < t -> 0 < f (zc + t) -> is_derive g t (g' t) /\
    Derive_n F 2 (zc + t) < 0).
  { intros t Ht Hf. destruct (density_derive t Ht Hf) as (Df & negative & _). split; [|easy].
    pose proof (mean_derive t Ht) as Dm. unfold g, g'. generalize (k s). unfold k, mean_slope.
    fold m. revert Dm. generalize m. intros h Dh c.
    auto_derive; [repeat split; eexists; eassumption|].
    rewrite (is_derive_unique (fun x : R => f x) _ _ Df),
      (is_derive_unique (fun x : R => h x) _ _ Dh).
    field. lra. }
  destruct (Rle_dec p s); [apply (rises g g')|apply (falls g g')]; try lra; intros t Ht;
    pose proof (density_falls t s); pose proof (density_falls t p);
    (destruct (D t); [lra..|]); try easy; unfold g'.
  - pose proof (slope_rises t s ltac:(lra) Hfs). nra.
  - pose proof (slope_rises s t ltac:(lra) ltac:(lra)). nra.
Qed.

(* m lies below its tangent. Where f is 0, m is no more than at points where f is nearly 0. *)
Lemma below_tangent s p : 0 < s -> 0 < f (zc + s) -> 0 < p ->
  m p - k s * f (zc + p) <= m s - k s * f (zc + s).
Proof.
  intros Hs Hf Hp. destruct (law_nonneg (zc + p)) as [|Z]; [now apply below_tangent_inside|].
  rewrite <- Z. apply Rnot_lt_le. intros above. pose proof (slope_positive s Hs Hf) as Hk.
  set (c := Rmin (f (zc + s)) ((m p - m s + k s * f (zc + s)) / k s) / 2).
  assert (Hc : 0 < c < f (zc + s) /\ c < (m p - m s + k s * f (zc + s)) / k s).
  { assert (P : 0 < (m p - m s + k s * f (zc + s)) / k s) by (apply Rdiv_lt_0_compat; lra).
    clear - P Hf. unfold c. cases. }
  destruct Hc as [Hc small%Rlt_div_r]; [|easy].
  destruct (density_attains s c) as (t & Ht & level); [lra..|].
  pose proof (density_falls p t). pose proof (mean_falls t p).
  pose proof (below_tangent_inside s t Hs Hf) as tangent. rewrite level in *. lra.
Qed.

End Symmetric.
