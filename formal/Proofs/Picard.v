(* Picard's iteration: a bounded Lipschitz field has a solution for all time. *)
From ThresholdNet Require Export Proofs.Banach Proofs.Barrier.

Lemma lipschitz_continuous (g : R -> R) M t :
  (forall s, Rabs (g s - g t) <= M * Rabs (s - t)) -> continuous g t.
Proof.
  intros B. apply (tends_squeeze (l := locally t) _ _ (fun s => M * Rabs (s - t))).
  - now apply filter_forall.
  - apply (tends_to _ (M * 0)); [|ring]. apply tends_mult; [limits|].
    apply tends_difference, filterlim_id.
Qed.

Lemma integral_derive (g : R -> R) t : (forall s, continuous g s) -> is_derive (RInt g 0) t (g t).
Proof.
  intros C. apply (is_derive_RInt g _ 0); auto. apply filter_forall. intros b.
  apply (RInt_correct g), (ex_RInt_continuous g). auto.
Qed.

Lemma derivative_compare (x x' y y' : R -> R) a b :
  (forall t, is_derive x t (x' t)) -> (forall t, is_derive y t (y' t)) -> a <= b ->
  (forall t, a < t < b -> Rabs (x' t) <= y' t) -> Rabs (x b - x a) <= y b - y a.
Proof.
  intros X Y [lt| ->] B; [|cases].
  destruct (mean_value (fun t => y t - x t) (fun t => y' t - x' t) a b) as (s & Hs & Es); auto.
  { intros. now apply (is_derive_minus y x). }
  destruct (mean_value (fun t => y t + x t) (fun t => y' t + x' t) a b) as (r & Hr & Er); auto.
  { intros. now apply (is_derive_plus y x). }
  generalize (B s Hs) (B r Hr). rewrite !Rabs_le_between. intros. split; nra.
Qed.

Section Iteration.
Variables (n : nat) (g : R -> vector -> vector) (x0 : vector) (M K : R).
Hypothesis (HM : 0 <= M) (HK : 0 < K).
Hypothesis bounded : forall t x i, (i < n)%nat -> Rabs (g t x i) <= M.
Hypothesis lipschitz :
  forall t x y i, (i < n)%nat -> Rabs (g t x i - g t y i) <= K * distance n x y.
Hypothesis in_time : forall t x i, (i < n)%nat -> continuous (fun s => g s x i) t.

Let slow (x : R -> vector) := forall s t i, (i < n)%nat -> Rabs (x s i - x t i) <= M * Rabs (s - t).

(* The integral equation, held still before time 0. *)
Let picard (x : R -> vector) : R -> vector :=
  fun t i => x0 i + RInt (fun s => g s (x s) i) 0 (Rmax 0 t).

Lemma along_continuous x i t : slow x -> (i < n)%nat -> continuous (fun s => g s (x s) i) t.
Proof.
  intros X Hi.
  apply (tends_squeeze (l := locally t) _ _
           (fun s => K * distance n (x s) (x t) + Rabs (g s (x t) i - g t (x t) i))).
  - apply filter_forall. intros s. generalize (lipschitz s (x s) (x t) i Hi). intros. cases.
  - apply (tends_to _ (K * 0 + 0)); [|ring].
    apply tends_plus; [|now apply tends_difference, in_time].
    limits. apply tends_distance. intros j Hj. apply (lipschitz_continuous (fun s => x s j) M).
    auto.
Qed.

Lemma along_derive x i t :
  slow x -> (i < n)%nat -> is_derive (RInt (fun s => g s (x s) i) 0) t (g t (x t) i).
Proof.
  intros. apply (integral_derive (fun s => g s (x s) i)). intros. now apply along_continuous.
Qed.

Lemma picard_slow x : slow x -> slow (picard x).
Proof.
  intros X. enough (ordered : forall s t i, t <= s -> (i < n)%nat ->
                      Rabs (picard x s i - picard x t i) <= M * Rabs (s - t)).
  { intros s t i Hi. destruct (Rle_dec t s); auto.
    rewrite Rabs_minus_sym, (Rabs_minus_sym s). apply ordered; auto; lra. }
  intros s t i later Hi. unfold picard. rewrite Rabs_le_between.
  assert (B : Rabs (RInt (fun s => g s (x s) i) 0 (Rmax 0 s) - RInt (fun s => g s (x s) i) 0
    (Rmax 0 t))
              <= M * Rmax 0 s - M * Rmax 0 t).
  { apply (derivative_compare _ (fun s => g s (x s) i) (fun s => M * s) (fun _ => M)); auto.
    - intros. now apply along_derive.
    - intros. auto_derive; [easy|ring].
    - cases. }
  apply Rabs_le_between in B. assert (Rmax 0 s - Rmax 0 t <= Rabs (s - t)) by cases. nra.
Qed.

Let weight t := exp (2 * K * Rmax 0 t).

Lemma picard_contracts x y C :
  slow x -> slow y -> 0 <= C -> (forall t i, (i < n)%nat -> Rabs (x t i - y t i) <= C * weight t) ->
  forall t i, (i < n)%nat -> Rabs (picard x t i - picard y t i) <= C / 2 * weight t.
Proof.
  intros X Y HC close t i Hi.
  set (d := fun t => RInt (fun s => g s (x s) i) 0 t - RInt (fun s => g s (y s) i) 0 t).
  assert (B : Rabs (d (Rmax 0 t) - d 0) <= C / 2 * weight t - C / 2 * exp (2 * K * 0)).
  { apply (derivative_compare d (fun s => g s (x s) i - g s (y s) i)
             (fun s => C / 2 * exp (2 * K * s)) (fun s => K * (C * exp (2 * K * s)))).
    - intros.
      apply (is_derive_minus (RInt (fun s => g s (x s) i) 0) (RInt (fun s => g s (y s) i) 0));
        now apply along_derive.
    - intros. auto_derive; [easy|field].
    - cases.
    - intros s Hs. eapply Rle_trans; [now apply lipschitz|]. apply Rmult_le_compat_l; [lra|].
      pose proof (exp_pos (2 * K * s)). apply Max_le; [nra|]. intros j Hj.
      specialize (close s j Hj). unfold weight in close. now rewrite Rmax_right in close by lra. }
  rewrite Rmult_0_r, exp_0 in B. unfold d in B. rewrite !RInt_point in B.
  apply Rabs_le_between in B. apply Rabs_le. unfold picard.
  change (@zero R_CompleteNormedModule) with 0 in B. lra.
Qed.

Let iterate k := Nat.iter k picard (fun _ => x0).

Lemma iterate_slow k : slow (iterate k).
Proof.
  induction k; [|now apply picard_slow]. intros s t i _. simpl.
  replace (x0 i - x0 i) with 0 by ring. rewrite Rabs_R0. apply Rmult_le_pos; auto using Rabs_pos.
Qed.

Lemma picard_start x i : picard x 0 i = x0 i.
Proof. unfold picard. rewrite Rmax_left, RInt_point by lra. apply Rplus_0_r. Qed.

Let C := M / (2 * K).

Lemma C_nonneg k : 0 <= C * (/ 2) ^ k.
Proof. apply Rmult_le_pos; [apply Rdiv_le_0_compat|apply pow_le]; lra. Qed.

Lemma iterate_steps k t i :
  (i < n)%nat -> Rabs (iterate (S k) t i - iterate k t i) <= C * (/ 2) ^ k * weight t.
Proof.
  revert t i. induction k; intros t i Hi.
  - pose proof (iterate_slow 1 (Rmax 0 t) 0 i Hi) as B. simpl in *. rewrite picard_start in B.
    unfold picard in *. rewrite (Rmax_right 0 (Rmax 0 t)), (Rabs_pos_eq (_ - 0)) in B by cases.
    pose proof (exp_ineq1_le (2 * K * Rmax 0 t)). pose proof (C_nonneg 0). simpl in *.
    replace M with (C * (2 * K)) in B by (unfold C; field; lra). unfold weight. nra.
  - eapply Rle_trans.
    + apply (picard_contracts (iterate (S k)) (iterate k) (C * (/ 2) ^ k));
        auto using iterate_slow, C_nonneg.
    + simpl. lra.
Qed.

Let x : R -> vector := fun t i => limit (fun k => iterate k t i).

Lemma iterate_near k t i :
  (i < n)%nat -> Rabs (x t i - iterate k t i) <= 2 * (C * (/ 2) ^ k) * weight t.
Proof.
  intros Hi. eapply Rle_trans.
  - apply (geometric_limit (fun k => iterate k t i) (/ 2) (C * weight t)); [lra|].
    intros j. generalize (iterate_steps j t i Hi). lra.
  - right. field.
Qed.

Lemma limit_slow : slow x.
Proof.
  intros s t i Hi. apply Rminus_le, (below_geometric (/ 2) (2 * C * (weight s + weight t))); [lra|].
  intros k. generalize (iterate_near k s i Hi) (iterate_near k t i Hi) (iterate_slow k s t i Hi).
  generalize (M * Rabs (s - t)). intros. cases.
Qed.

Lemma limit_fixed t i : (i < n)%nat -> picard x t i = x t i.
Proof.
  intros Hi. enough (Rabs (picard x t i - x t i) <= 0) by cases.
  apply (below_geometric (/ 2) (2 * C * weight t)); [lra|]. intros k. pose proof (C_nonneg k).
  generalize (iterate_near (S k) t i Hi)
    (picard_contracts x (iterate k) (2 * (C * (/ 2) ^ k)) limit_slow (iterate_slow k)
       ltac:(lra) (iterate_near k) t i Hi).
  change (iterate (S k)) with (picard (iterate k)). simpl pow. intros. cases.
Qed.

Theorem picard_exists : exists x, trajectory n g x /\ equal n (x 0) x0.
Proof.
  exists x. split; intros i Hi; [split|now rewrite <- limit_fixed, picard_start].
  - apply (tends_apply (fun t => x t i) (fun t => t)), tends_at_right.
    apply (lipschitz_continuous _ M). intros. now apply limit_slow.
  - intros t Ht. apply (is_derive_ext_loc (fun t => x0 i + RInt (fun s => g s (x s) i) 0 t)).
    + apply (filter_imp (fun s => 0 < s)); [|now apply open_gt]. intros s Hs.
      rewrite <- limit_fixed by easy. unfold picard. now rewrite Rmax_right by lra.
    + rewrite <- (Rplus_0_l (g t (x t) i)). apply (is_derive_plus (fun _ => x0 i)).
      * apply (is_derive_const (x0 i)).
      * apply along_derive; auto using limit_slow.
Qed.

End Iteration.
