(* The implicit function theorem: a regular equilibrium continues when W changes.
   The proof uses the chord map. *)
From ThresholdNet Require Export Proofs.Secants.

Section Near.
Variables (F f : R -> R) (alpha u beta : R) (N : nat).
Hypothesis C : is_C1 F f.
Let g := G F alpha u beta N.
Let z := local_field alpha u beta N.
Let Jac := J f alpha u beta N.
Let gains := gains F f alpha u beta N.
Variables (W0 : matrix) (x0 : vector).
Hypothesis P0 : equilibrium N (g W0) x0.

(* Within r of (W0, x0), the secant is within kappa of J, and Q bounds the effect of W. *)
Definition nearly_linear r kappa Q :=
  forall V x W y, gap N N V W0 < r -> distance N x x0 < r -> gap N N W W0 < r ->
  distance N y x0 < r ->
    gap N N (linearised (gains V x W y) V) (Jac W0 x0) < kappa /\
    forall i, (i < N)%nat -> Rabs (gains V x W y i * (mul N V y i - mul N W y i)) <=
      Q * gap N N V W.

Lemma nearly_linear_exists kappa :
  0 < kappa -> exists r Q, 0 < r /\ 0 < Q /\ nearly_linear r kappa Q.
Proof.
  intros Hk. set (T := ((matrix * vector) * (matrix * vector))%type).
  set (far := fun s : matrix * vector => Rmax (gap N N (fst s) W0) (distance N (snd s) x0)).
  set (l := small (fun t : T => Rmax (far (fst t)) (far (snd t)))).
  assert (L : forall side : T -> matrix * vector,
            (forall t, far (side t) <= Rmax (far (fst t)) (far (snd t))) ->
            matrix_tends l N (fun t => fst (side t)) W0 /\
              vector_tends l N (fun t => snd (side t)) x0).
  { intros side B. split; [intros i j Hi Hj|intros i Hi]; apply small_tends; intros t;
      (eapply Rle_trans; [|apply B]); (eapply Rle_trans; [|apply Rmax_l + apply Rmax_r]);
      solve [apply gap_ge; eauto|apply distance_ge; eauto]. }
  destruct (L fst) as [LV Lx], (L snd) as [LW Ly]; auto using Rmax_l, Rmax_r. clear L.
  pose proof (tends_gains F f alpha u beta N C _ _ _ _ _ _ LV LW Lx Ly) as Lq.
  set (q0 := fun i => beta * f (z W0 x0 i)) in Lq.
  assert (bounded : forall v v0, vector_tends l N v v0 ->
    l (fun t => size N (v t) < size N v0 + 1)).
  { intros v v0 Lv. generalize (tends_lt _ _ _ (tends_distance N v v0 Lv) Rlt_0_1).
    apply filter_imp.
    intros t near. pose proof (size_nonneg N v0). apply Max_lt; [lra|]. intros i Hi.
    generalize (distance_ge N (v t) v0 i Hi) (size_ge N v0 i Hi). clear - near. intros. cases. }
  destruct (filter_and _ _ (tends_lt _ _ _ (tends_gap N _ _ (tends_linearised N _ _ _ _ Lq LV)) Hk)
              (filter_and _ _ (bounded _ _ Lq) (bounded _ _ Ly))) as (r & Hr & near).
  exists r, ((size N q0 + 1) * (size N x0 + 1)). split; auto.
  split; [generalize (size_nonneg N q0) (size_nonneg N x0); nra|]. intros V x W y HV Hx HW Hy.
  destruct (near ((V, x), (W, y))) as (close & Bq & By); [now repeat apply Rmax_lub_lt|].
  simpl in *.
  change (size N (gains V x W y) < size N q0 + 1) in Bq. split; [exact close|]. intros i Hi.
  rewrite Rabs_mult, Rmult_assoc.
  apply Rmult_le_compat; auto using Rabs_pos; [pose proof (size_ge N (gains V x W y) i Hi); lra|].
  generalize (mul_gap N V W y i Hi) (gap_nonneg N N V W). nra.
Qed.

Section Chord.
Variables (Inv : matrix) (K r Q : R).
Hypothesis inverse :
  forall v, equal N (mul N (Jac W0 x0) (mul N Inv v)) v /\
  equal N (mul N Inv (mul N (Jac W0 x0) v)) v.
Hypotheses (HK : 0 < K) (HInv : row_size N Inv <= K) (Hr : 0 < r) (HQ : 0 < Q).
Hypothesis lin : nearly_linear r (/ (2 * K)) Q.

Lemma inverse_bound v d i :
  (i < N)%nat -> (forall j, (j < N)%nat -> Rabs (v j) <= d) -> Rabs (mul N Inv v i) <= K * d.
Proof.
  intros Hi B. eapply Rle_trans; [now apply mul_size|].
  apply Rmult_le_compat; auto; try apply Max_nonneg.
  apply Max_le; auto. eapply Rle_trans; [apply Rabs_pos|apply (B i Hi)].
Qed.

Let chord W x : vector := fun i => x i - mul N Inv (g W x) i.

Lemma chord_contracts V x W y i :
  gap N N V W0 < r -> distance N x x0 < r -> gap N N W W0 < r -> distance N y x0 < r ->
  (i < N)%nat ->
  Rabs (chord V x i - chord W y i) <= / 2 * distance N x y + K * Q * gap N N V W.
Proof.
  intros HV Hx HW Hy Hi. destruct (lin V x W y) as [close effect]; auto.
  set (d := fun j => x j - y j).
  replace (chord V x i - chord W y i)
    with (mul N Inv (fun j => mul N (Jac W0 x0) d j - (g V x j - g W y j)) i)
    by (rewrite !mul_minus, (proj2 (inverse d)) by easy; unfold chord, d; ring).
  replace (_ + _) with (K * (/ (2 * K) * distance N x y + Q * gap N N V W)) by (field; lra).
  apply inverse_bound; auto. intros j Hj. unfold g. rewrite (secant F f) by easy. fold d gains.
  pose proof (mul_gap N (linearised (gains V x W y) V) (Jac W0 x0) d j Hj) as B.
  change (size N d) with (distance N x y) in B.
  apply Rlt_le, (Rmult_le_compat_r (distance N x y)) in close; [|apply Max_nonneg].
  specialize (effect j Hj). revert B effect. rewrite !Rabs_le_between. lra.
Qed.

Lemma chord_fixed W x : equilibrium N (g W) x <-> equal N (chord W x) x.
Proof.
  split; intros E i Hi; unfold chord in *.
  - rewrite (mul_ext N _ _ _ i E), mul_zero. ring.
  - rewrite <- (proj1 (inverse (g W x))), (mul_ext N _ _ (const 0)), mul_zero; auto.
    intros j Hj. specialize (E j Hj). unfold const. simpl in E. lra.
Qed.

Lemma equilibria_close V x W y :
  gap N N V W0 < r -> distance N x x0 < r -> gap N N W W0 < r -> distance N y x0 < r ->
  equilibrium N (g V) x -> equilibrium N (g W) y -> distance N x y <= 2 * K * Q * gap N N V W.
Proof.
  intros HV Hx HW Hy X%chord_fixed Y%chord_fixed.
  enough (distance N x y <= / 2 * distance N x y + K * Q * gap N N V W) by lra.
  apply Max_le; [apply Rplus_le_le_0_compat; repeat apply Rmult_le_pos; try apply Max_nonneg; lra|].
  intros i Hi. rewrite <- (X i Hi), <- (Y i Hi). now apply chord_contracts.
Qed.

Lemma chord_equilibrium W :
  gap N N W W0 < r -> K * Q * gap N N W W0 <= r / 4 ->
  exists x, only_equilibrium_near N (g W) x0 r x.
Proof.
  intros HW slight. set (lo := fun i => x0 i - r / 2). set (hi := fun i => x0 i + r / 2).
  assert (inside : forall x, box N lo hi x -> distance N x x0 <= r / 2).
  { intros x B. apply Max_le; [lra|]. intros i Hi. apply Rabs_le_between'. now apply B. }
  assert (near : forall x, box N lo hi x -> distance N x x0 < r) by (intros x B%inside; lra).
  destruct (banach N lo hi (chord W) (/ 2)) as (x & B & X%chord_fixed).
  - lra.
  - intros i _. unfold lo, hi. lra.
  - intros x B i Hi. apply Rabs_le_between'. rewrite <- (proj1 (chord_fixed W0 x0) P0 i Hi).
    eapply Rle_trans; [apply chord_contracts; rewrite ?gap_refl, ?distance_refl; auto|].
    apply inside in B. lra.
  - intros x y i Bx By Hi. eapply Rle_trans; [apply chord_contracts; auto|]. rewrite gap_refl. lra.
  - exists x. repeat split; auto. intros y Y Hy. apply distance_zero.
    eapply Rle_trans; [apply (equilibria_close W y W x); auto|]. rewrite gap_refl. lra.
Qed.

Lemma near_regular W x : gap N N W W0 < r -> distance N x x0 < r -> regular N (Jac W x).
Proof.
  intros HW Hx.
  apply (bounded_below_regular _ _ (2 * K)), (bounded_below_near _ _ (Jac W0 x0)); [lra| |].
  - intros v. rewrite <- (size_ext N _ _ (proj2 (inverse v))). eapply Rle_trans; [apply size_mul|].
    apply Rmult_le_compat_r; auto using size_nonneg.
  - replace (/ 2) with (K * / (2 * K)) by (field; lra). apply Rmult_le_compat_l; [lra|].
    eapply Rle_trans; [|left; apply (lin W x W x); auto]. right.
    apply Max_ext. intros i _. apply Sum_ext. intros j _. unfold linearised, gains, Secants.gains.
    now rewrite slope_same.
Qed.

End Chord.

Definition continuation delta rho K (X : matrix -> vector) :=
  0 < delta /\ 0 < rho /\
  forall W, gap N N W W0 < delta ->
    only_equilibrium_near N (g W) x0 rho (X W) /\ regular N (Jac W (X W)) /\
    forall V, gap N N V W0 < delta -> distance N (X V) (X W) <= K * gap N N V W.

Theorem continuation_exists :
  regular N (Jac W0 x0) -> exists delta rho K X, continuation delta rho K X.
Proof.
  intros [Inv inverse]%regular_inverse. set (K := row_size N Inv + 1).
  assert (HK : 0 < K) by (apply Rplus_le_lt_0_compat; [apply Max_nonneg|lra]).
  assert (HInv : row_size N Inv <= K) by (unfold K; lra).
  destruct (nearly_linear_exists (/ (2 * K))) as (r & Q & Hr & HQ & lin);
    [apply Rinv_0_lt_compat; lra|].
  set (delta := Rmin r (r / 4 / (K * Q))).
  set (X := fun W => the (only_equilibrium_near N (g W) x0 r)).
  assert (KQ : 0 < K * Q) by nra.
  assert (near : forall W, gap N N W W0 < delta -> gap N N W W0 < r).
  { intros W HW. eapply Rlt_le_trans; [apply HW|apply Rmin_l]. }
  assert (only : forall W, gap N N W W0 < delta -> only_equilibrium_near N (g W) x0 r (X W)).
  { intros W HW. destruct (chord_equilibrium Inv K r Q) with (W := W) as [x only]; auto.
    { rewrite Rmult_comm. apply Rle_div_r; auto. left. eapply Rlt_le_trans; [apply HW|apply Rmin_r].
      }
    assert (E : equal N (X W) x) by (apply the_spec; auto; intros w (? & ? & _); now apply only).
    destruct only as (P & close & only). repeat split.
    - now apply (equilibrium_ext _ _ _ _ _ _ _ x).
    - now rewrite (distance_ext N _ _ x x0).
    - intros y Y Hy i Hi. rewrite E by easy. now apply only. }
  exists delta, r, (2 * K * Q), X. split; [apply Rmin_pos; auto; apply Rdiv_lt_0_compat; lra|].
  split; auto. intros W HW. split; auto. split.
  - apply (near_regular Inv K r Q); auto. now apply only.
  - intros V HV. apply (equilibria_close Inv K r Q); auto; now apply only.
Qed.

End Near.
