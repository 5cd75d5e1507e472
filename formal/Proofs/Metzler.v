(* Perron and Frobenius, for matrices that are nonnegative off the diagonal.
   The proofs use maximum principles. *)
From ThresholdNet Require Export Proofs.Linear.

Definition metzler n (A : matrix) := forall i j, (i < n)%nat -> (j < n)%nat -> i <> j -> 0 <= A i j.

Definition positive_vector n (v : vector) := forall i, (i < n)%nat -> 0 < v i.

(* Some positive vector grows more slowly than at the rate mu. *)
Definition slower n A mu :=
  exists v, positive_vector n v /\ forall i, (i < n)%nat -> mul n A v i < mu * v i.

Lemma metzler_touch n A x y i :
  metzler n A -> (i < n)%nat -> below n x y -> x i = y i -> mul n A x i <= mul n A y i.
Proof.
  intros M Hi B E. apply Sum_le. intros j Hj. destruct (Nat.eq_dec i j) as [<-|]; [rewrite E; lra|].
  apply Rmult_le_compat_l; auto.
Qed.

(* The least multiple of a positive v that lies above x touches it. *)
Lemma touching_multiple n x v :
  (0 < n)%nat -> positive_vector n v ->
  exists k i, (i < n)%nat /\ x i = k * v i /\ below n x (fun j => k * v j).
Proof.
  intros Hn V. destruct (argmax n (fun j => x j / v j) Hn) as (i & Hi & top).
  exists (x i / v i), i. repeat split; auto; [specialize (V i Hi); field; lra|].
  intros j Hj. apply Rle_div_l; auto. now apply V.
Qed.

(* Look at the entry where the eigenvector is largest, measured in units of v. *)
Theorem eigenvalue_bound n A v mu re im :
  metzler n A -> positive_vector n v -> (forall i, (i < n)%nat -> mul n A v i <= mu * v i) ->
  eigenvalue n A re im -> re <= mu.
Proof.
  intros M V slow (p & q & (k & Hk & not_zero) & Ep & Eq).
  set (r := fun j => sqrt (p j * p j + q j * q j)).
  assert (R2 : forall j, r j * r j = p j * p j + q j * q j) by (intros; apply sqrt_sqrt; nra).
  assert (Rpos : forall j, 0 <= r j) by (intros; apply sqrt_pos).
  destruct (touching_multiple n r v) as (s & i & Hi & touch & above); [lia|easy|].
  assert (Hs : 0 < s).
  { assert (0 < r k) by (apply sqrt_lt_R0; destruct not_zero; nra).
    generalize (above k Hk) (V k Hk). nra. }
  assert (B : mul n A (fun j => p i * p j + q i * q j) i <= mul n A (fun j => r i * s * v j) i).
  { apply metzler_touch; auto; [|now rewrite <- R2, Rmult_assoc, <- touch].
    intros j Hj. pose proof (sqrt_cauchy (p i) (q i) (p j) (q j)) as cauchy.
    change (p i * p j + q i * q j <= r i * r j) in cauchy. generalize (above j Hj) (Rpos i). nra. }
  rewrite mul_plus, !mul_scal, Ep, Eq in B by easy.
  assert (Hr : 0 < r i) by (specialize (V i Hi); nra).
  assert (r i * s * mul n A v i <= r i * s * (mu * v i)) by (apply Rmult_le_compat_l; auto; nra).
  apply (Rmult_le_reg_r (r i * r i)); [nra|]. rewrite R2 at 1. rewrite touch at 2. lra.
Qed.

Lemma slower_bound n A mu re im : metzler n A -> slower n A mu -> eigenvalue n A re im -> re <= mu.
Proof. intros M (v & V & slow). apply (eigenvalue_bound n A v); auto. intros. left. auto. Qed.

Lemma slower_open n A mu : slower n A mu -> exists e, 0 < e /\ slower n A (mu - e).
Proof.
  intros (v & V & slow).
  destruct (small_multiple n v (fun i => mu * v i - mul n A v i)) as (e & He & B).
  - intros i Hi. specialize (slow i Hi). lra.
  - exists e. split; auto. exists v. split; auto. intros i Hi. specialize (B i Hi). lra.
Qed.

Lemma slower_monotone n A mu nu : mu <= nu -> slower n A mu -> slower n A nu.
Proof.
  intros le (v & V & slow). exists v. split; auto. intros i Hi. generalize (V i Hi) (slow i Hi).
  nra.
Qed.

(* The maximum principle. *)
Lemma slower_positive n A mu w :
  metzler n A -> slower n A mu -> (forall i, (i < n)%nat -> mul n A w i < mu * w i) ->
  positive_vector n w.
Proof.
  intros M (v & V & slow) Wslow j Hj.
  destruct (touching_multiple n (fun j => -1 * w j) v) as (k & i & Hi & touch & above); [lia|easy|].
  pose proof (metzler_touch n A _ _ i M Hi above touch) as B. rewrite !mul_scal in B.
  specialize (slow i Hi). specialize (Wslow i Hi). replace (w i) with (- k * v i) in Wslow by lra.
  assert (k < 0) by nra. generalize (above j Hj) (V j Hj). nra.
Qed.

Lemma growth_rate_exists n A :
  (0 < n)%nat -> metzler n A -> exists s, forall mu, slower n A mu <-> s < mu.
Proof.
  intros Hn M. destruct (completeness (fun mu => slower n A (- mu))) as (s & top & least).
  - exists (- A O O). intros mu (v & V & slow).
    assert (B : mul n A (fun j => eye O j * v O) O <= mul n A v O).
    { apply metzler_touch; auto; [|rewrite eye_same; ring].
      intros [|j] Hj; unfold eye; simpl; [lra|].
      specialize (V _ Hj). lra. }
    unfold mul at 1 in B. rewrite (Sum_ext n _ (fun j => eye O j * (A O j * v O))), Sum_eye in B
      by (auto; intros; ring).
    generalize (slow O Hn) (V O Hn). nra.
  - exists (- (Max n (mul n A (const 1)) + 1)), (const 1). split; intros i Hi; [apply Rlt_0_1|].
    pose proof (Max_ge n (mul n A (const 1)) i Hi). unfold const at 3. lra.
  - exists (- s). intros mu. split.
    + intros (e & He & slow)%slower_open. enough (- (mu - e) <= s) by lra. apply top.
      now rewrite Ropp_involutive.
    + intros lt. apply NNPP. intros no. enough (s <= - mu) by lra. apply least. intros nu slow.
      apply Rnot_lt_le. intros more. apply no, (slower_monotone n A (- nu)); [lra|easy].
Qed.

Lemma real_eigenvalue n A s v :
  nonzero n v -> equal n (mul n A v) (fun i => s * v i) -> eigenvalue n A s 0.
Proof.
  intros (k & Hk & vk) E. exists v, (const 0). split; [eauto|].
  split; intros i Hi; rewrite ?mul_zero, ?E by easy; unfold const; ring.
Qed.

(* If s I - A were regular, solving (s I - A) w = 1 would give a vector that is slower than s. *)
Lemma growth_rate_eigenvector n A s :
  metzler n A -> (forall mu, slower n A mu <-> s < mu) ->
  exists v, nonzero n v /\ equal n (mul n A v) (fun i => s * v i).
Proof.
  intros M rate. apply NNPP. intros none. set (D := fun i j => s * eye i j - A i j).
  assert (HD : forall v i, (i < n)%nat -> mul n D v i = s * v i - mul n A v i).
  { intros v i Hi. unfold D. rewrite mul_difference. f_equal.
    rewrite <- (Sum_eye n i (fun j => s * v j) Hi). apply Sum_ext. intros. ring. }
  destruct (regular_solves n D (const 1)) as [w solves].
  { intros v Z i Hi. apply NNPP. intros vi. apply none. exists v. split; [now exists i|].
    intros j Hj. specialize (Z j Hj). rewrite HD in Z by easy. unfold const in Z. lra. }
  assert (E : forall i, (i < n)%nat -> mul n A w i = s * w i - 1).
  { intros i Hi. specialize (solves i Hi). rewrite HD in solves by easy. unfold const in solves.
    lra. }
  destruct (small_multiple n (fun i => - w i) (fun _ => 1)) as (e & He & B); [intros; lra|].
  apply (Rlt_irrefl s), rate. exists w. split; [|intros i Hi; rewrite E by easy; lra].
  apply (slower_positive n A (s + e)); [easy|apply rate; lra|].
  intros i Hi. specialize (B i Hi). rewrite E by easy. lra.
Qed.

Lemma abscissa_intro n A s :
  metzler n A -> eigenvalue n A s 0 -> (forall mu, s < mu -> slower n A mu) -> abscissa n A s.
Proof.
  intros M E slow. split; [eauto|]. intros re im E'. apply Rnot_lt_le. intros more.
  enough (re <= (s + re) / 2) by lra. apply (slower_bound n A _ re im); auto. apply slow. lra.
Qed.

Theorem perron_frobenius n A :
  (0 < n)%nat -> metzler n A -> exists s v,
    abscissa n A s /\ (forall mu, slower n A mu <-> s < mu) /\
    nonzero n v /\ equal n (mul n A v) (fun i => s * v i).
Proof.
  intros Hn M. destruct (growth_rate_exists n A Hn M) as [s rate].
  destruct (growth_rate_eigenvector n A s M rate) as (v & V & E). exists s, v.
  split; [|auto]. apply abscissa_intro; eauto using real_eigenvalue. apply rate.
Qed.

Lemma abscissa_unique n A s s' : abscissa n A s -> abscissa n A s' -> s = s'.
Proof. intros [[im E] top] [[im' E'] top']. apply Rle_antisym; eauto. Qed.

Lemma abscissa_stable n A s : abscissa n A s -> linearly_stable n A <-> s < 0.
Proof. intros [[im E] top]. split; [eauto|]. intros neg re im' E'%top. lra. Qed.

Lemma slower_stable n A : metzler n A -> slower n A 0 -> linearly_stable n A.
Proof.
  intros M (e & He & slow)%slower_open re im E. pose proof (slower_bound n A _ re im M slow E). lra.
Qed.

Lemma hyperbolic_regular n A : hyperbolic n A -> regular n A.
Proof.
  intros hyp v Z i Hi. apply NNPP. intros vi. apply (hyp 0 0); [|easy].
  apply (real_eigenvalue n A 0 v); [now exists i|]. intros j Hj. rewrite Z by easy. unfold const.
  ring.
Qed.

(* The absolute value of an eigenvector grows at least as fast. *)
Lemma absolute_grows n A s v i :
  metzler n A -> (i < n)%nat -> mul n A v i = s * v i ->
  s * Rabs (v i) <= mul n A (fun j => Rabs (v j)) i.
Proof.
  intros M Hi E. set (sign := if Rcase_abs (v i) then -1 else 1).
  assert (S : sign * v i = Rabs (v i)) by (unfold sign; cases).
  eapply Rle_trans; [|apply (metzler_touch n A (fun j => sign * v j)); auto; intros j _;
    unfold sign; clear; cases].
  rewrite mul_scal, E, <- S. lra.
Qed.
