(* For a symmetric law the cusp has the fields zc + s and zc - s, at which beta f = 1.

   A stable state has a field on each side of zc, and beta f is less than 1 on average there. The
   mean of f between the fields is at most the average of the two values of m. If m is concave in f,
   that is less than m at the cusp, and so the coupling is less too. *)
From ThresholdNet Require Export Proofs.LastStableState Proofs.Symmetric.

Section EveryFeedback.
Variables (F f : R -> R) (alpha zc beta s : R).
Hypotheses (Ha : 0 < alpha) (Law : symmetric_law F f zc) (Hs : 0 < s).
Hypothesis gain : beta * f (zc + s) = 1.
Let m := mean_density F zc.
Let f' := Derive_n F 2 (zc + s).
Let f'' := Derive_n F 3 (zc + s).
Let U := stimulus_at F alpha beta.
Let E := coupling_at F beta.

Lemma cusp_signs : 0 < beta /\ 0 < f (zc + s) < m s /\ f' < 0.
Proof.
  assert (Hf : 0 < f (zc + s)) by (destruct (law_nonneg F f zc Law (zc + s)); nra).
  destruct (mean_above F f zc Law s Hs), (density_derive F f zc Law s Hs Hf) as (_ & ? & _).
  repeat split; auto. nra.
Qed.

Lemma centred_difference t : 0 < t -> half_difference F zc t = t * m t.
Proof.
  intros Ht. unfold half_difference, m. rewrite (law_mirror F f zc Law), (mass F zc t); lra.
Qed.

Lemma centred_stimulus t : U zc t = (zc - beta / 2) / alpha.
Proof. unfold U, stimulus_at, half_sum. rewrite (law_mirror F f zc Law). field. lra. Qed.

Lemma centred_coupling t : 0 < t -> 0 < m t -> E zc t = (1 - 1 / (beta * m t)) / 2.
Proof.
  intros. pose proof cusp_signs. unfold E, coupling_at. rewrite centred_difference by easy. algebra.
Qed.

Lemma centred_letters t : 0 < t -> let L := letters_at F beta zc t in
  lm L = t * (m t - f (zc + t)) /\ ln' L = 1 - beta * f (zc + t) /\ lC L = 0.
Proof.
  intros Ht. unfold letters_at. project. rewrite centred_difference by easy.
  unfold half_sum, half_difference.
  rewrite !(law_density F f zc Law), (density_mirror F f zc Law). lra.
Qed.

Lemma cusp_letters : map_domain F 3 zc s /\
  letters_at F beta zc s = Letters beta s (s * (m s - f (zc + s))) 0 0 0 f' f'' 0.
Proof.
  pose proof cusp_signs. destruct (density_derive F f zc Law s) as (_ & _ & Up); [lra..|].
  destruct (smooth_mirror F f zc Law s Up) as (Down & odd & even). split.
  - split; [easy|]. rewrite centred_difference by easy. nra.
  - destruct (centred_letters s Hs) as (? & ? & ?). unfold letters_at in *. cbn [lm ln' lC] in *.
    f_equal; try lra; unfold half_sum, half_difference, f', f''; lra.
Qed.

Lemma cusp_polynomials : let L := letters_at F beta zc s in
  fold L = 0 /\ cusp L = 0 /\ 0 < lm L /\ fold_s L < 0 /\
  contact L = beta * s * lm L ^ 2 * (3 * f' ^ 2 + (m s - f (zc + s)) * f'').
Proof.
  pose proof cusp_signs. rewrite (proj2 cusp_letters). cbv zeta. polynomials. project.
  assert (0 < beta * - f' * (s * (m s - f (zc + s)))) by positive. repeat split; try lra. positive.
Qed.

Lemma closed_form : cusp_equations U E zc s /\ E zc s = (1 - 1 / (beta * m s)) / 2 /\
  0 < E zc s < 1 / 2 /\ alpha * U zc s = zc - beta / 2 /\ F (zc + s) - F (zc - s) = 2 * m s * s.
Proof.
  pose proof cusp_signs. pose proof cusp_polynomials as (? & ? & _).
  split; [apply cusp_equations_iff; try lra; apply domain_less, cusp_letters|].
  rewrite centred_coupling, centred_stimulus by lra. split; [easy|]. split; [|split].
  - assert (0 < 1 / (beta * m s)) by positive.
    assert (1 / (beta * m s) < 1) by (apply Rlt_div_l; nra). lra.
  - field. lra.
  - generalize (centred_difference s Hs). unfold half_difference. lra.
Qed.

Lemma generic_iff : whitney_cusp U E zc s <-> 3 * f' ^ 2 + (m s - f (zc + s)) * f'' <> 0.
Proof.
  pose proof cusp_signs.
  destruct cusp_polynomials as (Z & K & Hm & ? & term), cusp_letters as [In _].
  split.
  - intros (_ & _ & _ & _ & NZ) zero. apply NZ. unfold U, E.
    rewrite whitney_term, term, zero by (easy || lra). lra.
  - intros NZ. apply whitney_intro; try (easy || lra). rewrite term.
    apply Rmult_integral_contrapositive_currified; [apply Rgt_not_eq, Rlt_gt; positive|easy].
Qed.

(* Move the two fields apart, until m has fallen to the mean that this coupling asks for. *)
Lemma stable_below eps : 0 <= eps < E zc s ->
  stable_unequal_at F f alpha beta eps ((zc - beta / 2) / alpha).
Proof.
  intros range. pose proof cusp_signs. destruct closed_form as (_ & formula & ? & _).
  set (mu := / (beta * (1 - 2 * eps))). assert (Hmu : 0 < mu) by (unfold mu; positive).
  assert (level : mu * (beta * (1 - 2 * eps)) = 1) by (unfold mu; algebra).
  assert (at_cusp : m s * (beta * (1 - 2 * E zc s)) = 1) by (rewrite formula; algebra).
  assert (0 < m s * (beta * (E zc s - eps))) by positive.
  assert (0 < beta * (1 - 2 * eps)) by positive.
  destruct (mean_attains F f zc Law s mu Hs) as (t & Ht & mean); [fold m; nra|]. fold m in mean.
  replace eps with (E zc t) by (rewrite centred_coupling, mean by lra; unfold mu; algebra).
  rewrite <- (centred_stimulus t). destruct (centred_letters t) as (Em & En & EC); [lra|].
  assert (f (zc + t) < f (zc + s)) by (generalize (density_falls_strictly F f zc Law s t); lra).
  assert (small : 0 < 1 - beta * f (zc + t)) by nra.
  assert (1 <= beta * mu) by (assert (0 < beta * mu) by positive; nra).
  assert (f (zc + t) < m t) by nra. assert (0 < t * (m t - f (zc + t))) by positive.
  apply inside_stable; try apply Law; unfold value_at, fold;
    rewrite ?centred_difference, ?Em, ?En, ?EC by lra; nra.
Qed.

(* If the mean of f between two fields is above its values at both, they lie round the centre. *)
Lemma straddles x y mu : x < y -> F y - F x = mu * (y - x) -> f x < mu -> f y < mu -> x < zc < y.
Proof.
  intros lt mean Hx Hy. destruct (mean_value F f x y (law_derive F f zc Law) lt) as (z & Hz & ?).
  assert (f z = mu) by nra. split; apply Rnot_le_lt; intros side.
  - generalize (density_falls F f zc Law (x - zc) (z - zc)). rewrite !Rplus_minus. lra.
  - generalize (density_falls F f zc Law (zc - y) (zc - z)).
    rewrite <- !(density_mirror F f zc Law).
    replace (zc - (zc - z)) with z by ring. replace (zc - (zc - y)) with y by ring. lra.
Qed.

Lemma stable_fields eps : 0 <= eps <= 1 / 2 -> stable_unequal F f alpha beta eps ->
  exists p q, 0 < p /\ 0 < q /\ beta * (f (zc + p) + f (zc + q)) < 2 /\
    beta * (1 - 2 * eps) * (p * m p + q * m q) = p + q.
Proof.
  pose proof cusp_signs as [Hb _].
  intros range (a & t & Ht & large & -> & inside & Hm)%stable_inside; try easy; [|apply Law].
  clear range. unfold value_at, fold, letters_at, coupling_at in *.
  cbn [lb ls lm ln' lC] in inside, Hm. set (mu := half_difference F a t / t).
  assert (mean : half_difference F a t = mu * t) by (unfold mu; algebra). rewrite mean in *.
  rewrite Rle_div_l in large by easy. assert (Hmu : 1 <= beta * mu) by (clear - large Ht; nra).
  set (A := half_sum _ a t) in *. set (C := half_difference (Derive_n F 1) a t) in *.
  assert (f (a + t) = A + C /\ f (a - t) = A - C) as [up down].
  { unfold A, C, half_sum, half_difference. rewrite !(law_density F f zc Law). lra. }
  clearbody A C mu. assert (above : 0 < mu - A) by nra.
  assert (margin : beta * C ^ 2 < (1 - beta * A) * (mu - A)) by (clear - inside Ht; nra).
  assert (0 < 1 - beta * A) by (pose proof (pow2_ge_0 C); clear - margin above Hb H; nra).
  assert (beta * C ^ 2 < beta * (mu - A) ^ 2) by (clear - margin above Hmu; nra).
  assert (square : C ^ 2 < (mu - A) ^ 2) by now apply (Rmult_lt_reg_l beta).
  unfold half_difference in mean.
  destruct (straddles (a - t) (a + t) mu); try lra; [clear - square above down up; nra..|].
  exists (a + t - zc), (zc - (a - t)).
  pose proof (mass F zc (a + t - zc) ltac:(lra)) as high.
  pose proof (mass F zc (zc - (a - t)) ltac:(lra)) as low.
  pose proof (law_mirror F f zc Law (zc - (a - t))) as mirror.
  rewrite <- (density_mirror F f zc Law (zc - (a - t))). fold m in high, low.
  replace (zc - (zc - (a - t))) with (a - t) in * by ring. rewrite Rplus_minus in *.
  rewrite up, down. repeat split; try lra.
  replace (_ * m _ + _) with (2 * mu * t) by lra. field. nra.
Qed.

Hypothesis Concave : concave_mean F f zc.

Lemma concave_generic : whitney_cusp U E zc s.
Proof.
  apply generic_iff. pose proof cusp_signs.
  pose proof (proj1 (concave_iff F f zc Law) Concave s Hs ltac:(lra)) as sign.
  unfold bend in sign. fold m f' f'' in sign.
  assert (0 < s * (- f') ^ 2 /\ 0 < (m s - f (zc + s)) * - f') by (split; positive). nra.
Qed.

Lemma none_from_the_cusp eps :
  0 <= eps <= 1 / 2 -> stable_unequal F f alpha beta eps -> eps < E zc s.
Proof.
  intros range (p & q & Hp & Hq & average & mean)%stable_fields; [|easy].
  destruct cusp_signs as (Hb & [Hf ?] & _).
  assert (jensen : m p + m q < 2 * m s).
  { assert (f (zc + p) + f (zc + q) < 2 * f (zc + s)) by nra.
    generalize (below_tangent F f zc Law Concave s p Hs Hf Hp)
      (below_tangent F f zc Law Concave s q Hs Hf Hq) (slope_positive F f zc Law s Hs Hf).
    fold m. nra. }
  assert (chebyshev : (p - q) * (m p - m q) <= 0).
  { generalize (mean_falls F f zc Law p q) (mean_falls F f zc Law q p). fold m. clear - Hp Hq.
    nra. }
  assert (less : p * m p + q * m q < (p + q) * m s) by (clear - jensen chebyshev Hp Hq; nra).
  assert (0 < beta * (1 - 2 * eps)) by (destruct range as [_ [?| ->]]; [positive|lra]).
  assert (p + q < beta * (1 - 2 * eps) * ((p + q) * m s)) by (rewrite <- mean at 1; nra).
  rewrite centred_coupling by lra.
  enough (1 / (beta * m s) < 1 - 2 * eps) by lra. apply Rlt_div_l; [apply Rlt_gt; positive|].
  apply (Rmult_lt_reg_l (p + q)); lra.
Qed.

End EveryFeedback.

Theorem ext_every_feedback_fields_holds : ext_every_feedback_fields.
Proof.
  intros F f zc beta Law large.
  assert (Hb : 0 < beta) by (pose proof (law_nonneg F f zc Law zc); nra).
  assert (inverse : beta * / beta = 1) by (field; lra). assert (0 < / beta) by positive.
  destruct (density_attains F f zc Law 0 (/ beta)) as (s & Hs & level);
    [lra|rewrite Rplus_0_r; nra|].
  exists s. split; [now rewrite level|]. intros t [Ht gain]. assert (f (zc + t) = / beta) by nra.
  generalize (density_falls_strictly F f zc Law s t) (density_falls_strictly F f zc Law t s). lra.
Qed.

Theorem ext_every_feedback_cusp_holds : ext_every_feedback_cusp.
Proof. exact closed_form. Qed.

Theorem ext_every_feedback_generic_holds : ext_every_feedback_generic.
Proof. exact generic_iff. Qed.

Theorem ext_every_feedback_below_holds : ext_every_feedback_below.
Proof. exact stable_below. Qed.

Theorem ext_every_feedback_last_holds : ext_every_feedback_last.
Proof.
  intros F f alpha zc beta s Ha Law Hs gain Concave. split; [now apply (concave_generic F f)|].
  intros eps range. split; [now apply none_from_the_cusp|].
  intros. eexists. apply (stable_below F f alpha zc beta s); auto. lra.
Qed.
