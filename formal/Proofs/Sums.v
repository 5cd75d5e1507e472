(* Finite sums, maxima, norms and products with a matrix. *)
From Coq Require Export Lra Lia Classical.
From ThresholdNet Require Export Model.Vectors.

(* Linear arithmetic, by cases on every absolute value, maximum and minimum. *)
Ltac cases :=
  unfold Rmax, Rmin, Rabs in *;
  repeat match goal with
  | |- context [Rle_dec ?a ?b] => destruct (Rle_dec a b)
  | _ : context [Rle_dec ?a ?b] |- _ => destruct (Rle_dec a b)
  | |- context [Rcase_abs ?a] => destruct (Rcase_abs a)
  | _ : context [Rcase_abs ?a] |- _ => destruct (Rcase_abs a)
  end; lra.

Lemma Sum_ext n v w : (forall i, (i < n)%nat -> v i = w i) -> Sum n v = Sum n w.
Proof. induction n; intros E; simpl; [easy|]. rewrite IHn, E; auto. Qed.

Lemma Sum_le n v w : (forall i, (i < n)%nat -> v i <= w i) -> Sum n v <= Sum n w.
Proof. induction n; intros E; simpl; [lra|]. apply Rplus_le_compat; auto. Qed.

Lemma Sum_plus n v w : Sum n (fun i => v i + w i) = Sum n v + Sum n w.
Proof. induction n; simpl; lra. Qed.

Lemma Sum_minus n v w : Sum n (fun i => v i - w i) = Sum n v - Sum n w.
Proof. induction n; simpl; lra. Qed.

Lemma Sum_scal n k v : Sum n (fun i => k * v i) = k * Sum n v.
Proof. induction n; simpl; lra. Qed.

Lemma Sum_scal_r n k v : Sum n (fun i => v i * k) = Sum n v * k.
Proof. induction n; simpl; lra. Qed.

Lemma Sum_zero n v : (forall i, (i < n)%nat -> v i = 0) -> Sum n v = 0.
Proof. induction n; intros E; simpl; [easy|]. rewrite IHn, E; auto; lra. Qed.

Lemma Sum_nonneg n v : (forall i, (i < n)%nat -> 0 <= v i) -> 0 <= Sum n v.
Proof. intros P. rewrite <- (Sum_zero n (fun _ => 0)) by easy. now apply Sum_le. Qed.

Lemma Sum_term n v k : (forall i, (i < n)%nat -> 0 <= v i) -> (k < n)%nat -> v k <= Sum n v.
Proof.
  induction n; intros P Hk; [lia|]. simpl. destruct (Nat.eq_dec k n) as [->|].
  - assert (0 <= Sum n v) by (apply Sum_nonneg; auto). lra.
  - assert (v k <= Sum n v) by (apply IHn; auto; lia). assert (0 <= v n) by auto. lra.
Qed.

Lemma Sum_abs n v : Rabs (Sum n v) <= Sum n (fun i => Rabs (v i)).
Proof. induction n; simpl; cases. Qed.

Lemma Sum_swap n m (A : matrix) :
  Sum n (fun i => Sum m (fun j => A i j)) = Sum m (fun j => Sum n (fun i => A i j)).
Proof. induction n; simpl; [now rewrite Sum_zero|]. now rewrite Sum_plus, IHn. Qed.

Lemma eye_same i : eye i i = 1.
Proof. unfold eye. now rewrite Nat.eqb_refl. Qed.

Lemma eye_other i j : i <> j -> eye i j = 0.
Proof. unfold eye. now destruct (Nat.eqb_spec i j). Qed.

Lemma eye_range i j : 0 <= eye i j <= 1.
Proof. unfold eye. destruct (Nat.eqb i j); lra. Qed.

Lemma Sum_eye n i v : (i < n)%nat -> Sum n (fun j => eye i j * v j) = v i.
Proof.
  induction n; intros Hi; [lia|]. simpl. destruct (Nat.eq_dec i n) as [->|].
  - rewrite eye_same, Sum_zero; [lra|]. intros j Hj. rewrite eye_other by lia. lra.
  - rewrite IHn, eye_other by lia. lra.
Qed.

Lemma Max_nonneg n v : 0 <= Max n v.
Proof. induction n; simpl; cases. Qed.

Lemma Max_ge n v i : (i < n)%nat -> v i <= Max n v.
Proof.
  induction n; intros Hi; [lia|]. simpl. destruct (Nat.eq_dec i n) as [->|]; [cases|].
  assert (v i <= Max n v) by (apply IHn; lia). cases.
Qed.

Lemma Max_le n v d : 0 <= d -> (forall i, (i < n)%nat -> v i <= d) -> Max n v <= d.
Proof. induction n; intros; simpl; [easy|]. apply Rmax_lub; auto. Qed.

Lemma Max_lt n v d : 0 < d -> (forall i, (i < n)%nat -> v i < d) -> Max n v < d.
Proof. induction n; intros; simpl; [easy|]. apply Rmax_lub_lt; auto. Qed.

Lemma Max_ext n v w : (forall i, (i < n)%nat -> v i = w i) -> Max n v = Max n w.
Proof. induction n; intros E; simpl; [easy|]. rewrite IHn, E; auto. Qed.

Lemma Max2_ge n (A : matrix) i j :
  (i < n)%nat -> (j < n)%nat -> A i j <= Max n (fun i => Max n (fun j => A i j)).
Proof.
  intros Hi Hj. eapply Rle_trans; [|apply (Max_ge _ _ i Hi)]. now apply (Max_ge n (A i)).
Qed.

Lemma argmax_among n (P : nat -> Prop) (v : vector) :
  (exists i, (i < n)%nat /\ P i) ->
  exists i, (i < n)%nat /\ P i /\ forall j, (j < n)%nat -> P j -> v j <= v i.
Proof.
  induction n; intros (k & Hk & Pk); [lia|].
  assert (split : forall j, (j < S n)%nat -> (j < n)%nat \/ j = n) by lia.
  destruct (classic (exists i, (i < n)%nat /\ P i)) as [earlier|none].
  - destruct (IHn earlier) as (i & Hi & Pi & best).
    destruct (classic (P n /\ v i < v n)) as [[Pn more]|less].
    + exists n. repeat split; auto. intros j [Hj| ->]%split Pj; [specialize (best j Hj Pj)|]; lra.
    + exists i. repeat split; auto. intros j [Hj| ->]%split Pj; auto. apply Rnot_lt_le. tauto.
  - exists k. repeat split; auto. intros j Hj Pj.
    destruct (split j Hj) as [| ->], (split k Hk) as [| ->]; try lra; exfalso; eauto.
Qed.

Lemma argmax n (v : vector) :
  (0 < n)%nat -> exists i, (i < n)%nat /\ forall j, (j < n)%nat -> v j <= v i.
Proof.
  intros Hn. destruct (argmax_among n (fun _ => True) v) as (i & Hi & _ & best); eauto.
Qed.

Lemma finite_choice {T} (default : T) n (P : nat -> T -> Prop) :
  (forall i, (i < n)%nat -> exists x, P i x) -> exists x, forall i, (i < n)%nat -> P i (x i).
Proof.
  induction n; intros E; [exists (fun _ => default); lia|].
  destruct IHn as [x Hx]; auto. destruct (E n) as [y Hy]; auto.
  exists (fun i => if Nat.eqb i n then y else x i). intros i Hi.
  destruct (Nat.eqb_spec i n) as [->|]; auto. apply Hx. lia.
Qed.

(* Norms *)

Definition size n (x : vector) := Max n (fun i => Rabs (x i)).

Definition row_size n (A : matrix) := Max n (fun i => Sum n (fun j => Rabs (A i j))).

Lemma size_ge n x i : (i < n)%nat -> Rabs (x i) <= size n x.
Proof. apply (Max_ge n (fun i => Rabs (x i))). Qed.

Lemma distance_ge n x y i : (i < n)%nat -> Rabs (x i - y i) <= distance n x y.
Proof. apply (size_ge n (fun i => x i - y i)). Qed.

Lemma distance_nonneg n x y : 0 <= distance n x y.
Proof. apply Max_nonneg. Qed.

Lemma distance_zero n x y : distance n x y <= 0 -> equal n x y.
Proof. intros D i Hi. pose proof (distance_ge n x y i Hi). cases. Qed.

Lemma distance_ext n x y x' y' : equal n x x' -> equal n y y' -> distance n x y = distance n x' y'.
Proof. intros X Y. apply Max_ext. intros i Hi. now rewrite X, Y. Qed.

Lemma distance_refl n x : distance n x x = 0.
Proof. apply Rle_antisym; [apply Max_le; intros; cases|apply Max_nonneg]. Qed.

Lemma gap_refl n m A : gap n m A A = 0.
Proof.
  apply Rle_antisym; [|apply Max_nonneg]. apply Max_le; [lra|]. intros.
  rewrite Sum_zero; intros; cases.
Qed.

Lemma gap_row n m A B i : (i < n)%nat -> Sum m (fun j => Rabs (A i j - B i j)) <= gap n m A B.
Proof. apply (Max_ge n (fun i => Sum m (fun j => Rabs (A i j - B i j)))). Qed.

Lemma gap_ge n m A B i j : (i < n)%nat -> (j < m)%nat -> Rabs (A i j - B i j) <= gap n m A B.
Proof.
  intros Hi Hj. eapply Rle_trans; [|apply (gap_row n m A B i Hi)].
  apply (Sum_term m (fun j => Rabs (A i j - B i j))); auto using Rabs_pos.
Qed.

Lemma gap_triangle n A B C : gap n n A C <= gap n n A B + gap n n B C.
Proof.
  apply Max_le; [apply Rplus_le_le_0_compat; apply Max_nonneg|]. intros i Hi.
  eapply Rle_trans; [|apply Rplus_le_compat; apply gap_row, Hi]. rewrite <- Sum_plus.
  apply Sum_le. intros. cases.
Qed.

Lemma gap_nonneg n m A B : 0 <= gap n m A B.
Proof. apply Max_nonneg. Qed.

Lemma span_ge n x i j : (i < n)%nat -> (j < n)%nat -> x i - x j <= span n x.
Proof. apply (Max2_ge n (fun i j => x i - x j)). Qed.

(* Products *)

Lemma mul_ext n A x y i : equal n x y -> mul n A x i = mul n A y i.
Proof. intros E. apply Sum_ext. intros j Hj. now rewrite E. Qed.

Lemma mul_same n A B x i : same n n A B -> (i < n)%nat -> mul n A x i = mul n B x i.
Proof. intros E Hi. apply Sum_ext. intros j Hj. now rewrite E. Qed.

Lemma mul_plus n A x y i : mul n A (fun j => x j + y j) i = mul n A x i + mul n A y i.
Proof. unfold mul. rewrite <- Sum_plus. apply Sum_ext. intros. ring. Qed.

Lemma mul_minus n A x y i : mul n A (fun j => x j - y j) i = mul n A x i - mul n A y i.
Proof. unfold mul. rewrite <- Sum_minus. apply Sum_ext. intros. ring. Qed.

Lemma mul_scal n A k x i : mul n A (fun j => k * x j) i = k * mul n A x i.
Proof. unfold mul. rewrite <- Sum_scal. apply Sum_ext. intros. ring. Qed.

Lemma mul_zero n A i : mul n A (const 0) i = 0.
Proof. apply Sum_zero. intros. unfold const. ring. Qed.

Lemma mul_difference n A B x i : mul n (fun i j => A i j - B i j) x i = mul n A x i - mul n B x i.
Proof. unfold mul. rewrite <- Sum_minus. apply Sum_ext. intros. ring. Qed.

Lemma mul_eye n x i : (i < n)%nat -> mul n eye x i = x i.
Proof. apply Sum_eye. Qed.

Lemma mul_product n m A B x i : mul m (product n A B) x i = mul n A (mul m B x) i.
Proof.
  unfold mul, product. erewrite Sum_ext by (intros; symmetry; apply Sum_scal_r).
  rewrite Sum_swap. apply Sum_ext. intros. rewrite <- Sum_scal. apply Sum_ext. intros. ring.
Qed.

Lemma Sum_weighted n (r x : vector) d :
  (forall j, (j < n)%nat -> Rabs (x j) <= d) ->
  Rabs (Sum n (fun j => r j * x j)) <= Sum n (fun j => Rabs (r j)) * d.
Proof.
  intros X. eapply Rle_trans; [apply Sum_abs|]. rewrite <- Sum_scal_r. apply Sum_le.
  intros j Hj. rewrite Rabs_mult. apply Rmult_le_compat_l; auto using Rabs_pos.
Qed.

Lemma mul_size n A x i : (i < n)%nat -> Rabs (mul n A x i) <= row_size n A * size n x.
Proof.
  intros Hi. eapply Rle_trans; [apply Sum_weighted, size_ge|].
  apply Rmult_le_compat_r; [apply Max_nonneg|].
  now apply (Max_ge n (fun i => Sum n (fun j => Rabs (A i j)))).
Qed.

(* Weights that add up to zero see only the spread of x: centre it. *)
Lemma Sum_balanced n (r x : vector) d :
  Sum n r = 0 -> (forall j k, (j < n)%nat -> (k < n)%nat -> x j - x k <= d) ->
  Rabs (Sum n (fun j => r j * x j)) <= Sum n (fun j => Rabs (r j)) * (d / 2).
Proof.
  intros Z X. destruct (Nat.eq_dec n 0) as [->|]; [simpl; cases|].
  destruct (argmax n x) as (k & Hk & top); [lia|].
  replace (Sum n (fun j => r j * x j)) with (Sum n (fun j => r j * (x j - (x k - d / 2)))).
  - apply Sum_weighted. intros j Hj. specialize (top j Hj). specialize (X k j Hk Hj). cases.
  - erewrite Sum_ext by (intros; apply Rmult_minus_distr_l).
    rewrite Sum_minus, Sum_scal_r, Z. ring.
Qed.

(* A stochastic matrix takes averages. *)

Lemma mul_monotone n W x y i :
  nonnegative n W -> (i < n)%nat -> below n x y -> mul n W x i <= mul n W y i.
Proof. intros P Hi B. apply Sum_le. intros j Hj. apply Rmult_le_compat_l; auto. Qed.

Lemma mul_const n W s i : stochastic n W -> (i < n)%nat -> mul n W (const s) i = s.
Proof. intros [_ S] Hi. unfold mul, const. rewrite Sum_scal_r, S by easy. ring. Qed.

Lemma mul_between n W x lo hi i :
  stochastic n W -> (i < n)%nat -> (forall j, (j < n)%nat -> lo <= x j <= hi) ->
  lo <= mul n W x i <= hi.
Proof.
  intros S Hi X. rewrite <- (mul_const n W lo i), <- (mul_const n W hi i) by easy.
  split; apply mul_monotone; try apply S; auto; intros j Hj; now apply X.
Qed.

Lemma mul_shift n W x y d i :
  stochastic n W -> (i < n)%nat -> (forall j, (j < n)%nat -> x j <= y j + d) ->
  mul n W x i <= mul n W y i + d.
Proof.
  intros S Hi X. rewrite <- (mul_const n W d i), <- mul_plus by easy.
  apply mul_monotone; [apply S|easy..].
Qed.

Lemma mul_close n W x y d i :
  stochastic n W -> (i < n)%nat -> (forall j, (j < n)%nat -> Rabs (x j - y j) <= d) ->
  Rabs (mul n W x i - mul n W y i) <= d.
Proof.
  intros S Hi X. rewrite <- mul_minus. apply Rabs_le, mul_between; auto.
  intros j Hj. specialize (X j Hj). cases.
Qed.

Lemma eye_stochastic n : stochastic n eye.
Proof.
  split; [intros i j _ _; apply eye_range|]. intros i Hi.
  rewrite <- (Sum_eye n i (fun _ => 1) Hi). apply Sum_ext. intros. ring.
Qed.
