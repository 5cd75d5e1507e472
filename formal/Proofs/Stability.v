(* Linearised stability and instability, by comparison along one direction. *)
From ThresholdNet Require Export Proofs.Comparison Proofs.Metzler.

(* The matrix -I + diag(q) W. *)
Definition linearised (q : vector) (W : matrix) : matrix := fun i j => - eye i j + q i * W i j.

Lemma mul_linearised n q W v i :
  (i < n)%nat -> mul n (linearised q W) v i = - v i + q i * mul n W v i.
Proof.
  intros Hi. rewrite <- (mul_eye n v i Hi), Rplus_comm. unfold mul.
  rewrite <- Sum_scal.
  fold (Rminus (Sum n (fun j => q i * (W i j * v j))) (Sum n (fun j => eye i j * v j))).
  rewrite <- Sum_minus. apply Sum_ext. intros. unfold linearised. ring.
Qed.

Lemma mul_J f alpha u beta N W x v i :
  (i < N)%nat ->
  mul N (J f alpha u beta N W x) v i =
    - v i + beta * f (local_field alpha u beta N W x i) * mul N W v i.
Proof. apply (mul_linearised N (fun i => beta * f (local_field alpha u beta N W x i))). Qed.

Lemma J_metzler F f alpha u beta N W x :
  cdf F -> is_C1 F f -> 0 <= beta -> nonnegative N W -> metzler N (J f alpha u beta N W x).
Proof.
  intros HF C Hbeta P i j Hi Hj other. unfold J. rewrite eye_other by easy.
  generalize (gain_nonneg F f beta (local_field alpha u beta N W x i) HF C Hbeta) (P i j Hi Hj).
  nra.
Qed.

Lemma G_derive F f alpha u beta N W x v i :
  (i < N)%nat -> is_derive F (local_field alpha u beta N W x i)
    (f (local_field alpha u beta N W x i)) ->
  is_derive (fun t => G F alpha u beta N W (fun j => x j + t * v j) i) 0
    (mul N (J f alpha u beta N W x) v i).
Proof.
  intros Hi D. rewrite mul_J by easy. set (z := local_field alpha u beta N W x i) in *.
  apply (is_derive_ext (fun t => - (x i + t * v i) + F (z + t * (beta * mul N W v i)))).
  - intros t. unfold G, z, local_field. rewrite mul_plus, mul_scal. do 2 f_equal. ring.
  - generalize (mul N W v i). intros w. auto_derive; replace (z + 0 * (beta * w)) with z by ring.
    + now exists (f z).
    + replace (Derive _ z) with (f z) by (symmetry; now apply is_derive_unique). ring.
Qed.

Lemma gain_slower f alpha u beta N W x :
  stochastic N W -> (forall i, (i < N)%nat -> beta * f (local_field alpha u beta N W x i) < 1) ->
  slower N (J f alpha u beta N W x) 0.
Proof.
  intros S gain. exists (const 1). split; intros i Hi; [apply Rlt_0_1|].
  rewrite mul_J, mul_const by easy. specialize (gain i Hi). unfold const. lra.
Qed.

Lemma exponential_attractor n g p d mu K :
  equilibrium n g p -> 0 < d -> 0 < mu -> 0 <= K ->
  (forall x r, solution n g x -> distance n (x 0) p < r <= d ->
     forall t, 0 <= t -> distance n (x t) p <= exp (- mu * t) * (K * r)) ->
  attractor n g p.
Proof.
  intros P Hd Hmu HK decay. repeat split; auto.
  - intros e He. destruct (small_multiple 1 (const K) (const e)) as (r & Hr & B); [easy|].
    specialize (B O ltac:(lia)). unfold const in B. exists (Rmin r d). split; [cases|].
    intros x X near t Ht. eapply Rle_lt_trans; [apply (decay x (Rmin r d)); auto; cases|].
    assert (exp (- mu * t) <= 1) by (rewrite <- exp_0; apply exp_monotone; nra).
    assert (0 <= Rmin r d <= r) by cases. assert (0 <= K * Rmin r d < e) by nra. nra.
  - exists d. split; auto. intros x X near. apply (decay_converges n x p mu (K * d)); auto.
    apply decay; auto; lra.
Qed.

Section Equilibrium.
Variables (F f : R -> R) (alpha u beta : R) (N : nat) (W : matrix) (p : vector).
Let g := G F alpha u beta N W.
Let A := J f alpha u beta N W p.
Hypotheses (net : network F beta N W) (P : equilibrium N g p).
Hypothesis D : forall i, (i < N)%nat ->
  is_derive F (local_field alpha u beta N W p i) (f (local_field alpha u beta N W p i)).

Let ray (v : vector) r : vector := fun j => p j + r * v j.

Lemma ray_slope v i :
  (i < N)%nat -> tends (within (fun r => r <> 0) (locally 0)) (fun r => g (ray v r) i / r)
    (mul N A v i).
Proof.
  intros Hi.
  generalize (proj1 (derive_iff _ _ _) (G_derive F f alpha u beta N W p v i Hi (D i Hi))).
  apply tends_ext, filter_forall. intros r.
  rewrite (equilibrium_ext F alpha u beta N W (fun j => p j + 0 * v j) p); auto;
    [|intros j _; ring].
  unfold const. now rewrite !Rminus_0_r.
Qed.

(* Kamke's condition. *)
Lemma field_touch x y i : (i < N)%nat -> below N x y -> x i = y i -> g x i <= g y i.
Proof. intros Hi B E. unfold g, G. rewrite E. now apply Rplus_le_compat_l, response_monotone. Qed.

(* A box around p in the shape of v shrinks, and solutions cannot leave it. *)
Lemma shrinking_box v mu :
  0 < mu -> positive_vector N v -> (forall i, (i < N)%nat -> mul N A v i < - mu * v i) ->
  exists r0, 0 < r0 /\ forall x r, solution N g x -> 0 < r < r0 ->
    (forall i, (i < N)%nat -> Rabs (x 0 i - p i) < r * v i) ->
    forall t i, 0 <= t -> (i < N)%nat -> Rabs (x t i - p i) < r * exp (- mu * t) * v i.
Proof.
  intros Hmu V slow.
  destruct (proj1 (within_iff _ _ _)
    (eventually_all N _ (fun i Hi => tends_lt _ _ _ (ray_slope v i Hi) (slow i Hi))))
    as (r0 & Hr0 & inward).
  exists r0. split; auto. intros x r X Hr start.
  apply (corridor N (fun t i => x t i - p i) (fun t i => g (x t) i - 0)
           (fun t i => r * exp (- mu * t) * v i) (fun t i => - mu * v i * (r * exp (- mu * t)))).
  - intros i Hi. apply moves_minus; [now apply X|apply moves_const].
  - intros i _. smooth.
  - intros i Hi. rewrite Rmult_0_r, exp_0, Rmult_1_r. auto.
  - intros t i Ht Hi all. set (s := r * exp (- mu * t)) in *.
    assert (Hs : 0 < s < r0).
    { assert (exp (- mu * t) <= 1) by (rewrite <- exp_0; apply exp_monotone; nra).
      pose proof (exp_pos (- mu * t)). unfold s. nra. }
    split; intros touch.
    + assert (g (x t) i <= g (ray v s) i).
      { apply field_touch; auto; unfold ray; [|lra]. intros j Hj. specialize (all j Hj). cases. }
      specialize (inward s ltac:(cases) ltac:(lra) i Hi). rewrite Rlt_div_l in inward; lra.
    + assert (g (ray v (- s)) i <= g (x t) i).
      { apply field_touch; auto; unfold ray; [|lra]. intros j Hj. specialize (all j Hj). cases. }
      specialize (inward (- s) ltac:(cases) ltac:(lra) i Hi).
      replace (g (ray v (- s)) i / - s) with (- g (ray v (- s)) i / s) in inward by (field; lra).
      rewrite Rlt_div_l in inward; lra.
Qed.

Theorem slower_attractor : slower N A 0 -> attractor N g p.
Proof.
  intros (mu & Hmu & v & V & slow)%slower_open. rewrite Rminus_0_l in slow.
  destruct (shrinking_box v mu Hmu V slow) as (r0 & Hr0 & shrinks).
  destruct (small_multiple N (fun _ => 1) v V) as (k & Hk & least).
  pose proof (Max_nonneg N v).
  apply (exponential_attractor N g p (r0 / 2 * k) mu (Max N v / k)); auto;
    [nra|now apply Rdiv_le_0_compat|].
  intros x r X near t Ht. pose proof (distance_nonneg N (x 0) p). pose proof (exp_pos (- mu * t)).
  set (s := r / k). assert (E : r = s * k) by (unfold s; field; lra).
  assert (Hs : 0 < s < r0) by nra.
  replace (exp (- mu * t) * (Max N v / k * r)) with (s * exp (- mu * t) * Max N v)
    by (unfold s; field; lra).
  assert (0 < s * exp (- mu * t)) by nra. apply Max_le; [nra|]. intros i Hi.
  left. eapply Rlt_le_trans; [apply (shrinks x s); auto|apply Rmult_le_compat_l;
    [lra|now apply Max_ge]].
  intros j Hj. generalize (distance_ge N (x 0) p j Hj) (least j Hj). nra.
Qed.

Lemma ray_rises w s :
  0 < s -> below N (const 0) w -> (forall i, (i < N)%nat -> 2 * s * w i <= mul N A w i) ->
  exists r0, 0 < r0 /\ forall r, 0 < r <= r0 -> below N (fun i => s * w i * r) (g (ray w r)).
Proof.
  intros Hs Wpos fast.
  assert (near : within (fun r => r <> 0) (locally 0)
                   (fun r => forall i, (i < N)%nat -> 0 < r -> s * w i * r <= g (ray w r) i)).
  { apply eventually_all. intros i Hi. destruct (Wpos i Hi) as [pos|zero]; unfold const in *.
    - assert (lt : s * w i < mul N A w i) by (specialize (fast i Hi); nra).
      generalize (tends_gt _ _ _ (ray_slope w i Hi) lt). apply filter_imp. intros r B Hr.
      rewrite <- Rlt_div_r in B; lra.
    - apply filter_forall. intros r Hr.
      apply Rle_trans with (g p i); [rewrite P, <- zero by easy; unfold const; lra|].
      apply field_touch; auto; unfold ray; [|rewrite <- zero; ring]. intros j Hj.
      specialize (Wpos j Hj). simpl in Wpos. nra. }
  apply within_iff in near as (r0 & Hr0 & near). exists (r0 / 2). split; [lra|].
  intros r Hr i Hi. apply near; auto; cases.
Qed.

(* A subsolution climbs along w, and pushes a solution out of a fixed neighbourhood. *)
Theorem growing_unstable w s :
  locally_lipschitz F -> 0 < s -> below N (const 0) w -> nonzero N w ->
  (forall i, (i < N)%nat -> 2 * s * w i <= mul N A w i) -> ~ stable N g p.
Proof.
  intros Lip Hs Wpos (k & Hk & wk) fast St.
  destruct (ray_rises w s Hs Wpos fast) as (r0 & Hr0 & rises).
  assert (0 < w k) by (specialize (Wpos k Hk); unfold const in Wpos; lra).
  destruct (St (r0 * w k)) as (d & Hd & stays); [nra|].
  destruct (small_multiple N (fun i => r0 * w i) (fun _ => d)) as (e & He & B); [easy|].
  set (T := Rmax 0 (- ln e / s)). set (r := fun t => r0 * exp (s * (t - T))).
  assert (Hr : forall t, t <= T -> 0 < r t <= r0).
  { intros t Ht. assert (exp (s * (t - T)) <= 1) by (rewrite <- exp_0; apply exp_monotone; nra).
    pose proof (exp_pos (s * (t - T))). unfold r. nra. }
  assert (HT : 0 <= T) by apply Rmax_l.
  assert (first : r 0 <= r0 * e).
  { apply Rmult_le_compat_l; [lra|]. rewrite <- (exp_ln e He). apply exp_monotone.
    assert (late : - ln e / s <= T) by apply Rmax_r. apply Rle_div_l in late; lra. }
  destruct (solution_exists F alpha u beta N W (ray w (r 0)) net Lip) as (x & X & start).
  assert (pushed : below N (ray w (r T)) (x T)).
  { apply (comparison F alpha (fun _ => u) beta N W (fun t => ray w (r t))
      (fun t i => s * w i * r t)
             x (fun t => g (x t)) T); auto using steady_bounded; try lra.
    - intros i _. unfold ray, r. smooth. unfold Rminus. ring.
    - intros t Ht. apply rises, Hr. lra.
    - intros t _ i _. apply Rle_refl.
    - intros i Hi. rewrite start by easy. lra. }
  assert (far : distance N (x T) p < r0 * w k).
  { apply stays; auto. apply Max_lt; auto. intros i Hi. rewrite start by easy. unfold ray.
    generalize (B i Hi) (Wpos i Hi) (Hr 0 HT). unfold const. intros. rewrite Rabs_pos_eq; nra. }
  specialize (pushed k Hk). unfold ray, r in pushed. replace (s * (T - T)) with 0 in pushed by ring.
  rewrite exp_0 in pushed. generalize (distance_ge N (x T) p k Hk) (Rle_abs (x T k - p k)). lra.
Qed.

End Equilibrium.

Section Smooth.
Variables (F f : R -> R) (alpha u beta : R) (N : nat) (W : matrix) (p : vector).
Let g := G F alpha u beta N W.
Let A := J f alpha u beta N W p.
Hypotheses (net : network F beta N W) (C : is_C1 F f) (P : equilibrium N g p).

Lemma network_metzler : metzler N A.
Proof. apply (J_metzler F); auto; apply net. Qed.

Lemma smooth_attractor : slower N A 0 -> attractor N g p.
Proof. apply slower_attractor; auto. intros. apply C. Qed.

Theorem abscissa_decides s : abscissa N A s -> (s < 0 -> slower N A 0) /\ (0 < s -> ~ stable N g p).
Proof.
  intros Hs. assert (HN : (0 < N)%nat) by (destruct Hs as [(? & ? & ? & (? & ? & _) & _) _]; lia).
  destruct (perron_frobenius N A HN network_metzler) as (s' & v & Hs' & rate & (k & Hk & vk) & E).
  rewrite (abscissa_unique N A s s') by easy. split; [apply rate|]. intros pos.
  apply (growing_unstable F f alpha u beta N W p net P (fun i _ => proj1 (C _))
    (fun i => Rabs (v i)) (s' / 2)).
  - now apply (C1_locally_lipschitz F f).
  - lra.
  - intros i _. apply Rabs_pos.
  - exists k. split; auto using Rabs_no_R0.
  - intros i Hi. generalize (absolute_grows N A s' v i network_metzler Hi (E i Hi)). fold A. lra.
Qed.

Theorem hyperbolic_slower : hyperbolic N A -> stable N g p -> slower N A 0.
Proof.
  intros hyp St. destruct (Nat.eq_dec N 0); [exists p; split; intros i Hi; lia|].
  destruct (perron_frobenius N A ltac:(lia) network_metzler) as (s & _ & Hs & _).
  destruct (abscissa_decides s Hs) as [neg pos], Hs as [[im E%hyp] _].
  destruct (Rlt_dec 0 s); [tauto|apply neg; lra].
Qed.

End Smooth.
