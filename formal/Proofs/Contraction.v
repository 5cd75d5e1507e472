(* A box that the equilibrium map keeps and contracts holds one equilibrium, which attracts it. *)
From ThresholdNet Require Export Proofs.Comparison.

(* The mean value theorem, for a field that depends on an average between a and b. *)
Lemma gain_bound F f h beta q a b :
  cdf F -> is_C1 F f -> 0 <= beta ->
  (forall s, Rmin a b <= s <= Rmax a b -> beta * f (h + beta * s) <= q) ->
  Rabs (F (h + beta * a) - F (h + beta * b)) <= q * Rabs (a - b).
Proof.
  intros HF C Hbeta gain.
  assert (C' : is_C1 (fun s => F (h + beta * s)) (fun s => beta * f (h + beta * s))).
  { intros s. split.
    - apply (is_derive_comp F (fun s => h + beta * s)); [apply C|]. auto_derive; [easy|ring].
    - apply (tends_mult (l := locally s)); [limits|]. apply (tends_apply f); [apply C|].
      limits. apply filterlim_id. }
  rewrite (slope_spec (fun s => F (h + beta * s)) (fun s => beta * f (h + beta * s))), Rabs_mult.
  destruct (slope_value _ _ a b C') as (s & Hs & ->). apply Rmult_le_compat_r; [apply Rabs_pos|].
  rewrite Rabs_pos_eq; eauto using gain_nonneg.
Qed.

Section Contracting.
Variables (F f : R -> R) (alpha u beta q : R) (N : nat) (W : matrix).
Hypotheses (net : network F beta N W) (C : is_C1 F f) (Hq : 0 <= q < 1).
Let g := G F alpha u beta N W.
Let T x i := F (local_field alpha u beta N W x i).

(* The gain is at most q between the fields of x and of y. *)
Definition damped (x y : vector) :=
  forall i s, (i < N)%nat -> Rmin (mul N W x i) (mul N W y i) <= s <=
    Rmax (mul N W x i) (mul N W y i) ->
    beta * f (alpha * u + beta * s) <= q.

Lemma map_contracts x y i : damped x y -> (i < N)%nat -> Rabs (T x i - T y i) <= q * distance N x y.
Proof.
  intros D Hi. destruct net as (HF & Hbeta & S).
  eapply Rle_trans; [apply (gain_bound F f _ _ q); eauto|].
  apply Rmult_le_compat_l; [lra|]. apply mul_close; auto using distance_ge.
Qed.

Lemma damped_unique p p' : damped p' p -> equilibrium N g p -> equilibrium N g p' -> equal N p' p.
Proof.
  intros D P P'. apply distance_zero. pose proof (distance_nonneg N p' p).
  enough (distance N p' p <= q * distance N p' p) by nra. apply Max_le; [nra|]. intros i Hi.
  replace (p' i - p i) with (T p' i - T p i); [now apply map_contracts|].
  generalize (P i Hi) (P' i Hi). unfold g, G, T, const. lra.
Qed.

Lemma damped_decay x p :
  solution N g x -> equilibrium N g p -> (forall t, 0 <= t -> damped (x t) p) ->
  forall t, 0 <= t -> distance N (x t) p <= exp (- (1 - q) * t) * distance N (x 0) p.
Proof.
  intros X P D.
  apply (relaxation_norm N (fun t i => x t i - p i) (fun t i => T (x t) i - T p i) _
    (fun _ => 0) q).
  - intros i Hi. eapply moves_ext; [|apply moves_minus; [apply X, Hi|apply moves_const]].
    intros t _. generalize (P i Hi). unfold g, G, T, const. lra.
  - generalize (distance N (x 0) p). intros. smooth.
  - rewrite Rmult_0_r, exp_0, Rmult_1_l. apply Rle_refl.
  - intros. apply Rmult_le_pos; [left; apply exp_pos|apply Max_nonneg].
  - intros t i Ht Hi. rewrite Rplus_0_r. apply map_contracts; auto. apply D. lra.
Qed.

End Contracting.

Lemma density_bound_nonneg F f beta Lf :
  cdf F -> is_C1 F f -> 0 <= beta -> (forall z, f z <= Lf) -> 0 <= beta * Lf.
Proof. intros HF C Hbeta B. generalize (gain_nonneg F f beta 0 HF C Hbeta) (B 0). nra. Qed.
