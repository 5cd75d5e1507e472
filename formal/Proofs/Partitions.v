(* Indicator matrices, lifts and quotients. *)
From ThresholdNet Require Export Model.Beyond Proofs.Barrier.

Lemma input_product N W c i b : product N W (indicator c) i b = input N W c i b.
Proof. apply Sum_ext. intros j _. unfold indicator, eye. destruct (Nat.eqb (c j) b); ring. Qed.

Lemma input_nonneg N W c i b : nonnegative N W -> (i < N)%nat -> 0 <= input N W c i b.
Proof. intros P Hi. apply Sum_nonneg. intros j Hj. destruct (Nat.eqb (c j) b); auto. lra. Qed.

Definition block_size N c a := Sum N (fun i => indicator c i a).

Section Blocks.
Variables (N m : nat) (W : matrix) (c : nat -> nat).
Hypothesis part : partition N m c.

Lemma block_of i : (i < N)%nat -> (c i < m)%nat.
Proof. apply part. Qed.

Hint Resolve block_of : core.

(* What holds at the block of every node holds at every block. *)
Lemma every_block (P : nat -> Prop) :
  (forall i, (i < N)%nat -> P (c i)) -> forall a, (a < m)%nat -> P a.
Proof. intros A a Ha. destruct (proj2 part a Ha) as (i & Hi & <-). auto. Qed.

Lemma lift_product y i : (i < N)%nat -> mul m (indicator c) y i = lift c y i.
Proof. intros Hi. apply (Sum_eye m (c i) y). auto. Qed.

Lemma lift_injective y y' : equal N (lift c y) (lift c y') -> equal m y y'.
Proof. exact (every_block _). Qed.

Lemma mul_lift y i : mul N W (lift c y) i = mul m (input N W c) y i.
Proof.
  rewrite <- (mul_ext N W _ _ i (lift_product y)), <- mul_product.
  apply Sum_ext. intros. now rewrite input_product.
Qed.

Lemma input_total i : Sum m (input N W c i) = Sum N (W i).
Proof.
  generalize (mul_lift (const 1) i). unfold mul, lift, const. rewrite !Sum_scal_r, !Rmult_1_r. easy.
Qed.

Lemma quotient_iff B :
  quotient N m W c B <-> forall i b, (i < N)%nat -> (b < m)%nat -> B (c i) b = input N W c i b.
Proof.
  assert (HB : forall i b, (i < N)%nat -> product m (indicator c) B i b = B (c i) b).
  { intros i b. apply (lift_product (fun a => B a b)). }
  split; intros Q i b Hi Hb; specialize (Q i b Hi Hb); rewrite input_product, HB in *; auto.
Qed.

Lemma quotient_mul B y i :
  quotient N m W c B -> (i < N)%nat -> mul N W (lift c y) i = mul m B y (c i).
Proof. rewrite quotient_iff, mul_lift. intros Q Hi. apply Sum_ext. intros b Hb. now rewrite Q. Qed.

Lemma quotient_nonneg B : quotient N m W c B -> nonnegative N W -> nonnegative m B.
Proof.
  rewrite quotient_iff. intros Q P a b Ha Hb. revert a Ha. apply every_block. intros i Hi.
  rewrite Q; auto using input_nonneg.
Qed.

Lemma quotient_stochastic B : quotient N m W c B -> stochastic N W -> stochastic m B.
Proof.
  intros Q [P S]. split; [now apply quotient_nonneg|]. apply every_block. intros i Hi.
  rewrite <- (S i Hi), <- input_total. apply Sum_ext. intros. now apply quotient_iff.
Qed.

Lemma field_lift alpha u beta B y i :
  quotient N m W c B -> (i < N)%nat ->
  local_field alpha u beta N W (lift c y) i = local_field alpha u beta m B y (c i).
Proof. intros Q Hi. unfold local_field. now rewrite (quotient_mul B). Qed.

Lemma G_lift F alpha u beta B y :
  quotient N m W c B -> equal N (G F alpha u beta N W (lift c y)) (lift c (G F alpha u beta m B y)).
Proof. intros Q i Hi. unfold G. now rewrite (field_lift _ _ _ B). Qed.

Lemma equilibrium_lift F alpha u beta B y :
  quotient N m W c B -> equilibrium m (G F alpha u beta m B) y ->
  equilibrium N (G F alpha u beta N W) (lift c y).
Proof. intros Q Y i Hi. rewrite (G_lift _ _ _ _ B) by easy. apply (Y (c i)). auto. Qed.

Lemma solution_lift F alpha u beta B y :
  quotient N m W c B -> solution m (G F alpha u beta m B) y ->
  solution N (G F alpha u beta N W) (fun t => lift c (y t)).
Proof.
  intros Q Y i Hi. eapply moves_ext; [|apply (Y (c i)); auto]. intros.
  now rewrite (G_lift _ _ _ _ B).
Qed.

(* The mean over a block. *)

Lemma block_size_pos a : (a < m)%nat -> 0 < block_size N c a.
Proof.
  revert a. apply every_block. intros i Hi.
  eapply Rlt_le_trans; [|apply Sum_term with (2 := Hi); intros; apply eye_range].
  unfold indicator. rewrite eye_same. lra.
Qed.

Definition block_mean (v : vector) a := Sum N (fun i => indicator c i a * v i) / block_size N c a.

Lemma block_mean_between v a lo hi :
  (a < m)%nat -> (forall i, (i < N)%nat -> c i = a -> lo <= v i <= hi) ->
  lo <= block_mean v a <= hi.
Proof.
  intros Ha V. pose proof (block_size_pos a Ha). unfold block_mean.
  split; [apply Rle_div_r|apply Rle_div_l]; auto; unfold block_size; rewrite <- Sum_scal;
    apply Sum_le; intros i Hi; unfold indicator, eye;
    (destruct (Nat.eqb_spec (c i) a) as [E|]; [specialize (V i Hi E)|]); lra.
Qed.

Lemma mean_quotient_mul y a : mul m (mean_quotient N W c) y a = block_mean (mul N W (lift c y)) a.
Proof.
  unfold block_mean. rewrite (Sum_ext N _ (fun i => indicator c i a * mul m (input N W c) y i))
    by (intros; now rewrite mul_lift).
  fold (transpose (indicator c) a).
  change (Sum N _) with (mul N (transpose (indicator c)) (mul m (input N W c) y) a).
  rewrite <- mul_product. unfold mul, Rdiv. rewrite <- Sum_scal_r. apply Sum_ext. intros.
  unfold mean_quotient, product, transpose, block_size, Rdiv. ring.
Qed.

Lemma mean_quotient_stochastic : stochastic N W -> stochastic m (mean_quotient N W c).
Proof.
  intros S. split.
  - intros a b Ha _. apply Rdiv_le_0_compat; [|now apply block_size_pos]. apply Sum_nonneg.
    intros i Hi.
    apply Rmult_le_pos; [apply eye_range|apply input_nonneg; auto; apply S].
  - intros a Ha. enough (E : 1 <= mul m (mean_quotient N W c) (const 1) a <= 1).
    { unfold mul, const in E. rewrite Sum_scal_r in E. lra. }
    rewrite mean_quotient_mul. apply block_mean_between; auto. intros i Hi _.
    apply mul_between; auto. unfold lift, const. intros. lra.
Qed.

Lemma equitable_quotient : equitable N m W c -> quotient N m W c (mean_quotient N W c).
Proof.
  intros E. apply quotient_iff. intros i b Hi Hb.
  enough (input N W c i b <= block_mean (fun k => input N W c k b) (c i) <= input N W c i b)
    by (apply Rle_antisym; easy).
  apply block_mean_between; auto. intros k Hk same_block. rewrite (E k i); auto; lra.
Qed.

(* The matrix H^T H is diagonal, and holds the sizes of the blocks. *)
Lemma gram a b : product N (transpose (indicator c)) (indicator c) a b = eye a b * block_size N c a.
Proof.
  unfold block_size. rewrite <- Sum_scal. apply Sum_ext. intros i _. unfold transpose, indicator.
  destruct (Nat.eq_dec (c i) a) as [->|]; [|rewrite (eye_other (c i) a) by easy]; ring.
Qed.

Lemma gram_mul B a b :
  (a < m)%nat -> product m (product N (transpose (indicator c)) (indicator c)) B a b =
    block_size N c a * B a b.
Proof.
  intros Ha. rewrite <- (Sum_eye m a (fun k => block_size N c a * B k b) Ha).
  apply Sum_ext. intros. rewrite gram. ring.
Qed.

Lemma normal_equations :
  let H := indicator c in
  same m m (product m (product N (transpose H) H) (mean_quotient N W c))
    (product N (transpose H) (product N W H)).
Proof.
  intros H a b Ha Hb. unfold H. rewrite gram_mul by easy. pose proof (block_size_pos a Ha).
  unfold mean_quotient. fold (block_size N c a). unfold Rdiv.
  rewrite Rmult_comm, Rmult_assoc, Rinv_l, Rmult_1_r by lra.
  apply Sum_ext. intros. now rewrite input_product.
Qed.

Lemma quotient_unique B B' : quotient N m W c B -> quotient N m W c B' -> same m m B' B.
Proof.
  rewrite !quotient_iff. intros Q Q' a b Ha Hb. revert a Ha. apply every_block. intros.
  now rewrite Q, Q'.
Qed.

Lemma quotient_equitable B : quotient N m W c B -> equitable N m W c.
Proof. rewrite quotient_iff. intros Q i k b Hi Hk Hb E. now rewrite <- !Q, E. Qed.

(* The rows of W H - H B add up to zero, so they see only the spread of y. *)
Lemma residual_bound y spread i :
  stochastic N W -> (i < N)%nat ->
  (forall a b, (a < m)%nat -> (b < m)%nat -> y a - y b <= spread) ->
  Rabs (mul N W (lift c y) i - mul m (mean_quotient N W c) y (c i)) <=
    defect N m W c * (spread / 2).
Proof.
  intros S Hi Y. rewrite mul_lift.
  change (mul m (mean_quotient N W c) y (c i))
    with (mul m (fun i => mean_quotient N W c (c i)) y i).
  rewrite <- mul_difference. eapply Rle_trans; [apply Sum_balanced with (2 := Y)|].
  - rewrite Sum_minus, input_total, (proj2 S), (proj2 (mean_quotient_stochastic S)); auto. ring.
  - apply Rmult_le_compat_r; [specialize (Y (c i) (c i) (block_of i Hi) (block_of i Hi)); lra|].
    now apply (gap_row N m (input N W c) (fun i => mean_quotient N W c (c i))).
Qed.

End Blocks.
