(* Lifted, the upper system is a supersolution of the network, and the lower one a subsolution. *)
From ThresholdNet Require Export Proofs.ErrorBound.

Section Extremes.
Variables (N m : nat) (c : nat -> nat).
Hypothesis part : partition N m c.

Lemma block_max_attained v a :
  (a < m)%nat -> exists i, (i < N)%nat /\ c i = a /\ block_max N c v a = v i /\
                           forall j, (j < N)%nat -> c j = a -> v j <= v i.
Proof.
  intros Ha.
  destruct (argmax_among N (fun i => c i = a) v) as (i & Hi & inside & top); [now apply part|].
  exists i. repeat split; auto. apply supremum_attained; [eauto|]. intros s (j & Hj & E & ->). auto.
Qed.

Lemma block_max_ge v i : (i < N)%nat -> v i <= block_max N c v (c i).
Proof.
  intros Hi. destruct (block_max_attained v (c i)) as (k & _ & _ & -> & top); auto. now apply part.
Qed.

Lemma block_min_le v i : (i < N)%nat -> block_min N c v (c i) <= v i.
Proof. intros Hi. generalize (block_max_ge (fun i => - v i) i Hi). unfold block_min. lra. Qed.

Lemma block_extremes v a lo hi :
  (a < m)%nat -> (forall i, (i < N)%nat -> c i = a -> lo <= v i <= hi) ->
  lo <= block_min N c v a <= hi /\ lo <= block_max N c v a <= hi.
Proof.
  intros Ha V. unfold block_min. destruct (block_max_attained v a Ha) as (i & Hi & Ei & -> & _).
  destruct (block_max_attained (fun i => - v i) a Ha) as (j & Hj & Ej & -> & _).
  rewrite Ropp_involutive. auto.
Qed.

Lemma block_max_close v w d a :
  (a < m)%nat -> (forall i, (i < N)%nat -> Rabs (v i - w i) <= d) ->
  Rabs (block_max N c v a - block_max N c w a) <= d.
Proof.
  intros Ha close. destruct (block_max_attained v a Ha) as (i & Hi & Ei & -> & topv).
  destruct (block_max_attained w a Ha) as (j & Hj & Ej & -> & topw).
  generalize (topv j Hj Ej) (topw i Hi Ei) (close i Hi) (close j Hj). rewrite !Rabs_le_between. lra.
Qed.

Lemma extremes_averaging W :
  stochastic N W ->
  averaging m (fun y => block_min N c (mul N W (lift c y))) /\
  averaging m (fun y => block_max N c (mul N W (lift c y))).
Proof.
  intros S.
  assert (zero : forall i, (i < N)%nat -> 0 <= mul N W (lift c (const 0)) i <= 0).
  { intros i _. change (lift c (const 0)) with (const 0). rewrite mul_zero. lra. }
  assert (close : forall x y d, (forall a, (a < m)%nat -> Rabs (x a - y a) <= d) ->
            forall i, (i < N)%nat -> Rabs (mul N W (lift c x) i - mul N W (lift c y) i) <= d).
  { intros x y d B i Hi. apply mul_close; auto. intros j Hj. now apply B, part. }
  split; split.
  1, 3: intros a Ha; apply Rle_antisym; apply (block_extremes _ a 0 0); auto.
  - intros x y d a Ha B. unfold block_min, Rminus. rewrite <- Ropp_plus_distr, Rabs_Ropp.
    apply block_max_close; auto. intros i Hi. generalize (close x y d B i Hi).
    rewrite !Rabs_le_between. lra.
  - intros x y d a Ha B. apply block_max_close; auto.
Qed.

End Extremes.

Theorem ext_envelope_holds : ext_envelope.
Proof.
  intros F alpha u beta N m W c x lo hi net Lip part bounded X Lo Hi start t Ht i Hn.
  pose proof net as (HF & Hbeta & _). pose proof (proj1 part) as block. split.
  - apply (comparison F alpha u beta N W (fun t => lift c (lo t))
      (fun t => lift c (lower F alpha (u t) beta N W c (lo t)))
             x (fun t => G F alpha (u t) beta N W (x t)) t); auto; try lra.
    + intros j Hj. apply (Lo (c j)). auto.
    + intros s _ j Hj. apply Rplus_le_compat_l, HF, Rplus_le_compat_l, Rmult_le_compat_l; auto.
      now apply (block_min_le N m).
    + intros s _ j _. apply Rle_refl.
    + intros j Hj. now apply start.
  - apply (comparison F alpha u beta N W x (fun t => G F alpha (u t) beta N W (x t))
             (fun t => lift c (hi t)) (fun t => lift c (upper F alpha (u t) beta N W c (hi t))) t);
               auto; try lra.
    + intros j Hj. apply (Hi (c j)). auto.
    + intros s _ j _. apply Rle_refl.
    + intros s _ j Hj. apply Rplus_le_compat_l, HF, Rplus_le_compat_l, Rmult_le_compat_l; auto.
      now apply (block_max_ge N m).
    + intros j Hj. now apply start.
Qed.

Theorem ext_envelope_exists_holds : ext_envelope_exists.
Proof.
  intros F alpha u beta N m W c M (HF & Hbeta & S) Lip part U v.
  assert (h : forall t, continuous (fun t => alpha * u t) t /\
    Rabs (alpha * u t) <= Rabs alpha * M).
  { intros t. split; [apply (tends_mult (l := locally t)); [limits|apply U]|].
    rewrite Rabs_mult. apply Rmult_le_compat_l; [apply Rabs_pos|apply U]. }
  destruct (extremes_averaging N m c part W S) as [least most]. split; [|split].
  - exact (averaging_exists F _ beta _ N _ HF Lip Hbeta (mul_averaging N W S) h v).
  - exact (averaging_exists F _ beta _ m _ HF Lip Hbeta least h v).
  - exact (averaging_exists F _ beta _ m _ HF Lip Hbeta most h v).
Qed.

Theorem ext_envelope_equitable_holds : ext_envelope_equitable.
Proof.
  intros F alpha u beta N m W c B y part Q.
  split; intros a Ha; unfold lower, upper, G, local_field; do 4 f_equal; apply Rle_antisym;
    apply (block_extremes N m c part _ a (mul m B y a) (mul m B y a)); auto;
    intros i Hi <-; rewrite (quotient_mul N m W c part B) by easy; lra.
Qed.

Lemma extremes_near_mean N m W c y a :
  partition N m c -> stochastic N W -> cube m y -> (a < m)%nat ->
  let mean := mul m (mean_quotient N W c) y a in
  mean - defect N m W c / 2 <= block_min N c (mul N W (lift c y)) a /\
  block_max N c (mul N W (lift c y)) a <= mean + defect N m W c / 2.
Proof.
  intros part S Y Ha mean.
  destruct (block_extremes N m c part (mul N W (lift c y)) a (mean - defect N m W c / 2)
    (mean + defect N m W c / 2));
    try easy.
  intros i Hi <-. apply Rabs_le_between'.
  eapply Rle_trans; [apply (residual_bound N m W c part y 1); auto|lra].
  intros a b Ha' Hb. generalize (Y a Ha') (Y b Hb). unfold const. lra.
Qed.

Theorem ext_envelope_width_holds : ext_envelope_width.
Proof.
  intros F f alpha u beta N m W c q lo hi (HF & Hbeta & S) C part Hq Lo lo0 Hi hi0 gain.
  set (least := fun y => block_min N c (mul N W (lift c y))).
  set (most := fun y => block_max N c (mul N W (lift c y))).
  set (d := defect N m W c). assert (Hd : 0 <= d) by apply Max_nonneg.
  apply (relaxation _ (finite_below m) (fun a t => hi t a - lo t a)
           (fun a t => F (alpha * u t + beta * most (hi t) a) - F
             (alpha * u t + beta * least (lo t) a))
           (saturating q (q * d) (distance m (hi 0) (lo 0))) (fun _ => q * d) q).
  - intros a Ha. eapply moves_ext; [|apply moves_minus; [apply Hi, Ha|apply Lo, Ha]].
    intros. unfold upper, lower, most, least. ring.
  - now apply saturating_moves.
  - intros a Ha. rewrite saturating_start. eapply Rle_trans; [apply Rle_abs|now apply distance_ge].
  - intros t a Ht%Rlt_le Ha above all.
    assert (0 <= saturating q (q * d) (distance m (hi 0) (lo 0)) t)
      by (apply saturating_nonneg; try apply Max_nonneg; nra).
    destruct (Rle_dec (most (hi t) a) (least (lo t) a)) as [crossed|apart].
    { assert (F (alpha * u t + beta * most (hi t) a) <= F (alpha * u t + beta * least (lo t) a))
        by (apply HF; nra). nra. }
    eapply Rle_trans; [apply Rle_abs|]. eapply Rle_trans; [apply (gain_bound F f _ _ q); auto|].
    { intros s. rewrite Rmin_right, Rmax_left by lra. now apply gain. }
    rewrite Rabs_pos_eq by lra.
    enough (most (hi t) a - least (lo t) a <= hi t a - lo t a + d) by nra.
    pose proof (cube_invariant F m (fun t y a => alpha * u t + beta * least y a) lo HF Lo lo0 t Ht)
      as Clo.
    pose proof (cube_invariant F m (fun t y a => alpha * u t + beta * most y a) hi HF Hi hi0 t Ht)
      as Chi.
    generalize (extremes_near_mean N m W c _ a part S Clo Ha)
      (extremes_near_mean N m W c _ a part S Chi Ha).
    pose proof (mul_shift m _ (hi t) (lo t) (hi t a - lo t a) a
      (mean_quotient_stochastic N m W c part S) Ha
                  ltac:(intros b Hb; specialize (all b Hb); lra)).
    unfold most, least, d. simpl. lra.
Qed.

(* The mean over a block lies between its extremes. *)
Theorem ext_envelope_quotient_holds : ext_envelope_quotient.
Proof.
  intros F alpha u beta N m W c y lo hi (HF & Hbeta & S) Lip part bounded Y Lo Hi start t Ht a Ha.
  set (B := mean_quotient N W c) in *.
  assert (net : network F beta m B) by (split; [|split]; auto; now apply mean_quotient_stochastic).
  assert (between : forall v b, (b < m)%nat ->
            block_min N c (mul N W (lift c v)) b <= mul m B v b <=
              block_max N c (mul N W (lift c v)) b).
  { intros v b Hb. unfold B. rewrite (mean_quotient_mul N m W c part).
    apply (block_mean_between N m); auto.
    intros i Hn <-. split; [now apply (block_min_le N m)|now apply (block_max_ge N m)]. }
  split; [apply (comparison F alpha u beta m B lo _ y _ t net Lip (bounded t) Lo Y)
         |apply (comparison F alpha u beta m B y _ hi _ t net Lip (bounded t) Y Hi)]; auto; try lra.
  3, 6: intros b Hb; now apply start.
  2, 3: intros s _ b _; apply Rle_refl.
  all: intros s _ b Hb; apply Rplus_le_compat_l, HF, Rplus_le_compat_l, Rmult_le_compat_l; auto;
    now apply between.
Qed.

Theorem ext_envelope_boxes_holds : ext_envelope_boxes.
Proof.
  intros F alpha u beta N m W c xL a b xH eps net Lip part weak order low top high bottom label A.
  assert (firm : withstands F alpha u beta xL a b xH eps) by (unfold withstands, kaye in *; lra).
  assert (A' : assignment N 2 (fun i => label (c i))) by (intros i Hi; now apply A, part).
  apply (coupled_coarser N W c label) in weak; [|apply net].
  split; [now apply (labelled_invariant net firm)|now apply (labelled_occupied net firm)].
Qed.
