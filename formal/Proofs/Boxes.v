(* Below the uniform threshold the equilibrium map keeps each labelled box, and contracts it. *)
From ThresholdNet Require Export Statements.Extensions.
From ThresholdNet Require Export Proofs.Contraction Proofs.Stability Proofs.Counting Proofs.Labels.

Lemma slope_below_one F f beta a b :
  is_C1 F f -> a < b -> (forall z, a < z < b -> beta * f z < 1) -> beta * (F b - F a) < b - a.
Proof.
  intros C lt gain. destruct (mean_value F f a b) as (z & Hz & ->); auto; [apply C|].
  specialize (gain z Hz). nra.
Qed.

Section Wells.
Variables (F f : R -> R) (alpha u beta xL xH z1 z2 : R).
Hypotheses (HF : cdf F) (C : is_C1 F f) (Hbeta : 0 <= beta).
Hypotheses (wells : two_wells F f alpha u beta xL xH z1 z2).
Let a := F z1.
Let b := F z2.

Lemma wells_order :
  0 < beta /\ 0 <= xL <= a /\ a < b /\ b <= xH <= 1 /\ alpha * u + beta * a < z1 /\
  z2 < alpha * u + beta * b.
Proof.
  destruct wells as (low & high & L & mid & H & gain).
  pose proof (slope_below_one F f beta _ _ C L ltac:(intros; apply gain; lra)) as left.
  pose proof (slope_below_one F f beta _ _ C H ltac:(intros; apply gain; lra)) as right.
  generalize (proj2 HF _ _ (Rlt_le _ _ L)) (proj2 HF _ _ (Rlt_le _ _ H))
    (proj1 HF (alpha * u + beta * xL)) (proj1 HF (alpha * u + beta * xH)).
  rewrite low, high in *. fold a b in left, right |- *. intros. assert (0 < beta) by nra.
  repeat split; nra.
Qed.

Lemma threshold_pos : 0 < threshold F alpha u beta xL xH z1 z2.
Proof. pose proof wells_order. apply Rmin_pos; apply Rdiv_lt_0_compat; fold a b; nra. Qed.

Variable eps : R.
Hypothesis Heps : 0 <= eps < threshold F alpha u beta xL xH z1 z2.

Lemma fields_clear :
  alpha * u + beta * (a + eps * (xH - a)) < z1 /\ z2 < alpha * u + beta * (b - eps * (b - xL)).
Proof.
  pose proof wells_order. destruct Heps as [_ [left right]%Rmin_Rgt]. fold a b in left, right.
  apply Rlt_div_r in left, right; nra.
Qed.

Lemma wells_withstand : withstands F alpha u beta xL a b xH eps.
Proof.
  pose proof wells_order. pose proof fields_clear.
  split; [lra|]. repeat split; try apply wells; apply HF; lra.
Qed.

Definition gain_at_most q := forall z, box_field alpha u beta xL a b xH eps z -> beta * f z <= q.

Lemma wells_gain : exists q, q < 1 /\ gain_at_most q.
Proof.
  pose proof wells_order as order. pose proof fields_clear as [left right].
  assert (largest : forall lo hi, lo <= hi -> (forall z, lo <= z <= hi -> beta * f z < 1) ->
            exists q, q < 1 /\ forall z, lo <= z <= hi -> beta * f z <= q).
  { intros lo hi le gain. destruct (extreme_value f lo hi) as (y & Hy & top); auto; [apply C|].
    exists (beta * f y). split; auto. intros. apply Rmult_le_compat_l; auto. }
  destruct (largest (alpha * u + beta * xL) (alpha * u + beta * (a + eps * (xH - a))))
    as (qL & HL & low);
    [apply Rplus_le_compat_l, Rmult_le_compat_l; nra|intros; apply wells; lra|].
  destruct (largest (alpha * u + beta * (b - eps * (b - xL))) (alpha * u + beta * xH))
    as (qH & HH & high);
    [apply Rplus_le_compat_l, Rmult_le_compat_l; nra|intros; apply wells; lra|].
  exists (Rmax qL qH). split; [now apply Rmax_lub_lt|].
  intros z [Hz%low|Hz%high]; eapply Rle_trans; eauto using Rmax_l, Rmax_r.
Qed.

Lemma received_gain q l s s' r :
  gain_at_most q -> received xL a b xH eps l s -> received xL a b xH eps l s' ->
  Rmin s s' <= r <= Rmax s s' ->
  beta * f (alpha * u + beta * r) <= q.
Proof.
  unfold received. intros gain S S' between. apply gain.
  destruct (Nat.eqb l 0); [left|right]; split; apply Rplus_le_compat_l, Rmult_le_compat_l; auto;
    clear - S S' between; cases.
Qed.

Lemma gain_at_most_nonneg q : gain_at_most q -> 0 <= q.
Proof.
  intros gain. pose proof wells_order.
  eapply Rle_trans; [apply (gain_nonneg F f beta (alpha * u + beta * xL)); auto|].
  apply gain. left. split; [lra|]. apply Rplus_le_compat_l, Rmult_le_compat_l; nra.
Qed.

Section Labelled.
Variables (N : nat) (W : matrix) (label : nat -> nat).
Hypotheses (S : stochastic N W) (A : assignment N 2 label) (weak : coupled N W label eps).
Let g := G F alpha u beta N W.
Let Box := labelled_box N label xL a b xH.
Let net : network F beta N W := conj HF (conj Hbeta S).

Theorem labelled_equilibrium :
  exists p, Box p /\ attractor N g p /\ linearly_stable N (J f alpha u beta N W p) /\
    (forall p', Box p' -> equilibrium N g p' -> equal N p' p) /\
    (forall x, solution N g x -> Box (x 0) -> converges N x p).
Proof.
  destruct wells_gain as (q & Hq & gain). pose proof (gain_at_most_nonneg q gain).
  assert (D : forall x y, Box x -> Box y -> damped f alpha u beta q N W x y).
  { intros x y X Y i s Hi.
    apply (received_gain q (label i)); auto; now apply (box_received net wells_withstand). }
  destruct (labelled_occupied net wells_withstand A weak) as (p & Bp & P).
  assert (slow : slower N (J f alpha u beta N W p) 0).
  { apply gain_slower; auto. intros i Hi. eapply Rle_lt_trans; [|apply Hq].
    apply (D p p Bp Bp i _ Hi). clear. cases. }
  exists p. split; [easy|]. split; [now apply (smooth_attractor F f)|].
  split; [apply slower_stable; auto; now apply (network_metzler F)|]. split.
  - intros p' Bp' P'. apply (damped_unique F f alpha u beta q N W); auto.
  - intros x X start. apply (decay_converges N x p (1 - q) (distance N (x 0) p)); [lra|].
    apply (damped_decay F f alpha u beta q N W); auto. intros t Ht. apply D; auto.
    now apply (labelled_invariant net wells_withstand A weak (C1_locally_lipschitz F f C)).
Qed.

End Labelled.

Theorem labelled_count N W m c :
  stochastic N W -> partition N m c -> coupled N W c eps ->
  at_least (2 ^ m) N (attractor N (G F alpha u beta N W)).
Proof.
  intros S part weak.
  apply (count_assignments _ _ _ _ (fun label => labelled_box N (fun i => label (c i)) xL a b xH)).
  - intros label A.
    destruct (labelled_equilibrium N W (fun i => label (c i))) as (p & Bp & attracts & _); eauto.
    + intros i Hi. now apply A, part.
    + apply coupled_coarser; auto. apply S.
  - intros sigma tau x y A A' X Y E k Hk. destruct (proj2 part k Hk) as (i & Hi & <-).
    generalize wells_order (X i Hi) (Y i Hi) (E i Hi) (A _ Hk) (A' _ Hk). simpl.
    destruct (Nat.eqb_spec (sigma (c i)) 0), (Nat.eqb_spec (tau (c i)) 0); lia || lra.
Qed.

End Wells.

Theorem ext_uniform_multistability_holds : ext_uniform_multistability.
Proof.
  intros F f alpha u beta xL xH z1 z2 HF C Hbeta wells eps0.
  split; [now apply (threshold_pos F f)|].
  intros N W eps S Heps g. split.
  - intros label A weak. split; [|eapply labelled_equilibrium; eauto].
    apply (labelled_invariant (eps := eps)); eauto using wells_withstand, C1_locally_lipschitz.
    easy.
  - intros m c. eapply labelled_count; eauto.
Qed.

(* z - alpha u - beta F z changes sign once before z1, and once after z2. *)
Theorem ext_uniform_multistability_unimodal_holds : ext_uniform_multistability_unimodal.
Proof.
  intros F f alpha u beta z1 z2 HF C Hbeta ordered gain bistable.
  set (h := fun z => z - (alpha * u + beta * F z)).
  assert (root : forall lo hi, lo < hi -> h lo < 0 -> 0 < h hi -> exists z, lo < z < hi /\
    alpha * u + beta * F z = z).
  { intros lo hi lt neg pos. destruct (IVT h lo hi) as (z & Hz & zero); auto.
    - intros z.
      apply continuity_pt_filterlim, (tends_minus (l := locally z)); [apply filterlim_id|].
      limits. eapply derive_continuous, C.
    - exists z. assert (z <> lo /\ z <> hi) by (split; intros ->; lra). unfold h in zero. lra. }
  pose proof (proj1 HF) as range.
  destruct (root (alpha * u - 1) z1) as (zL & HL & low); unfold h;
    try (generalize (range z1) (range (alpha * u - 1)); nra).
  destruct (root z2 (alpha * u + beta + 1)) as (zH & HH & high); unfold h;
    try (generalize (range z2) (range (alpha * u + beta + 1)); nra).
  exists (F zL), (F zH). unfold two_wells. rewrite low, high. repeat split; try easy. intros.
  apply gain. lra.
Qed.
