(* A square matrix with no kernel has an inverse, by Gaussian elimination. *)
From ThresholdNet Require Export Proofs.Limits.

Definition nonzero n (v : vector) := exists i, (i < n)%nat /\ v i <> 0.

Definition regular n (A : matrix) := forall v, kernel n A v -> equal n v (const 0).

Definition extend n (v : vector) (last : R) : vector := fun j => if Nat.eqb j n then last else v j.

Lemma mul_extend n A v last i : mul (S n) A (extend n v last) i = mul n A v i + A i n * last.
Proof.
  unfold mul, extend. simpl. rewrite Nat.eqb_refl. f_equal. apply Sum_ext. intros j Hj.
  destruct (Nat.eqb_spec j n); [lia|easy].
Qed.

(* n homogeneous equations in n + 1 unknowns have a solution other than zero. *)
Lemma underdetermined n : forall A, exists v, nonzero (S n) v /\ equal n (mul (S n) A v) (const 0).
Proof.
  induction n; intros A.
  { exists (const 1). split; [exists O; split; [lia|apply R1_neq_R0]|intros i Hi; lia]. }
  destruct (classic (exists p, (p < S n)%nat /\ A p (S n) <> 0)) as [(p & Hp & pivot)|none].
  - set (reduced := fun i j => A i j - A i (S n) / A p (S n) * A p j).
    destruct (IHn (fun i => reduced (if Nat.eqb i p then n else i)))
      as (v & (k & Hk & vk) & solves).
    exists (extend (S n) v (- mul (S n) A v p / A p (S n))). split.
    + exists k. split; [lia|]. unfold extend. destruct (Nat.eqb_spec k (S n)); [lia|easy].
    + intros i Hi. rewrite mul_extend. unfold const.
      destruct (Nat.eq_dec i p) as [->|]; [now field|].
      transitivity (mul (S n) reduced v i).
      { replace (mul (S n) reduced v i)
          with (mul (S n) A v i - A i (S n) / A p (S n) * mul (S n) A v p);
          [now field|].
        unfold mul. rewrite <- Sum_scal, <- Sum_minus. apply Sum_ext. intros. unfold reduced. ring.
        }
      destruct (Nat.eq_dec i n) as [->|].
      * specialize (solves p ltac:(lia)). unfold mul in solves. now rewrite Nat.eqb_refl in solves.
      * specialize (solves i ltac:(lia)). unfold mul in solves. now destruct (Nat.eqb_spec i p).
  - exists (extend (S n) (const 0) 1). split.
    + exists (S n). split; [lia|]. unfold extend. rewrite Nat.eqb_refl. lra.
    + intros i Hi. rewrite mul_extend, mul_zero.
      replace (A i (S n)) with 0 by (apply NNPP; intros no; apply none; eauto). unfold const. ring.
Qed.

Theorem regular_solves n A b : regular n A -> exists v, equal n (mul n A v) b.
Proof.
  intros reg.
  destruct (underdetermined n (fun i => extend n (A i) (- b i))) as (v & (k & Hk & vk) & solves).
  assert (E : forall i, (i < n)%nat -> mul n A v i = v n * b i).
  { intros i Hi. specialize (solves i Hi). unfold mul, const, extend in *. simpl in solves.
    rewrite Nat.eqb_refl, (Sum_ext n _ (fun j => A i j * v j)) in solves; [lra|].
    intros j Hj. destruct (Nat.eqb_spec j n); [lia|easy]. }
  assert (last : v n <> 0).
  { intros Z. destruct (Nat.eq_dec k n) as [->|]; [easy|]. apply vk, reg; [|lia].
    intros i Hi. rewrite E, Z by easy. apply Rmult_0_l. }
  exists (fun j => / v n * v j). intros i Hi. rewrite mul_scal, E by easy. now field.
Qed.

Lemma regular_unique n A v w : regular n A -> equal n (mul n A v) (mul n A w) -> equal n v w.
Proof.
  intros reg E i Hi. apply Rminus_diag_uniq, (reg (fun j => v j - w j)); auto.
  intros j Hj. rewrite mul_minus, E by easy. unfold const. ring.
Qed.

Theorem regular_inverse n A :
  regular n A -> exists C, forall v, equal n (mul n A (mul n C v)) v /\
  equal n (mul n C (mul n A v)) v.
Proof.
  intros reg.
  destruct (finite_choice (const 0) n _ (fun k _ => regular_solves n A (fun i => eye i k) reg))
    as [col solves].
  assert (right : forall v, equal n (mul n A (mul n (transpose col) v)) v).
  { intros v i Hi. rewrite <- mul_product, <- (mul_eye n v i Hi). apply mul_same; auto.
    intros j k Hj Hk. now apply (solves k). }
  exists (transpose col). intros v. split; auto. now apply (regular_unique n A).
Qed.

Definition bounded_below n A K := forall v, size n v <= K * size n (mul n A v).

Lemma size_nonneg n v : 0 <= size n v.
Proof. apply Max_nonneg. Qed.

Lemma size_mul n A v : size n (mul n A v) <= row_size n A * size n v.
Proof. apply Max_le; [apply Rmult_le_pos; apply Max_nonneg|]. intros. now apply mul_size. Qed.

Lemma size_ext n v w : equal n v w -> size n v = size n w.
Proof. intros E. apply Max_ext. intros. now rewrite E. Qed.

Lemma regular_bounded_below n A : regular n A -> exists K, 0 <= K /\ bounded_below n A K.
Proof.
  intros [C inverse]%regular_inverse. exists (row_size n C). split; [apply Max_nonneg|]. intros v.
  rewrite <- (size_ext n _ _ (proj2 (inverse v))). apply size_mul.
Qed.

Lemma bounded_below_regular n A K : bounded_below n A K -> regular n A.
Proof.
  intros B v Z i Hi. specialize (B v). pose proof (size_ge n v i Hi).
  replace (size n (mul n A v)) with 0 in B; [unfold const; cases|].
  apply Rle_antisym; [apply size_nonneg|]. apply Max_le; [lra|]. intros j Hj. rewrite Z by easy.
  unfold const. cases.
Qed.

Lemma mul_gap n A B v i : (i < n)%nat -> Rabs (mul n A v i - mul n B v i) <= gap n n A B * size n v.
Proof. intros Hi. rewrite <- mul_difference. now apply mul_size. Qed.

Lemma bounded_below_near n A B K :
  0 <= K -> bounded_below n B K -> K * gap n n A B <= / 2 -> bounded_below n A (2 * K).
Proof.
  intros HK below_B near v. specialize (below_B v). pose proof (size_nonneg n v).
  assert (size n (mul n B v) <= size n (mul n A v) + gap n n A B * size n v); [|nra].
  apply Max_le; [apply Rplus_le_le_0_compat; [|apply Rmult_le_pos]; apply Max_nonneg|].
  intros i Hi. generalize (mul_gap n A B v i Hi) (size_ge n (mul n A v) i Hi). intros. cases.
Qed.

Lemma tends_size {T} {l : (T -> Prop) -> Prop} {Fl : Filter l} n v :
  vector_tends l n v (const 0) -> tends l (fun t => size n (v t)) 0.
Proof. intros L. apply tends_Max_zero. intros i Hi. rewrite <- Rabs_R0. now apply tends_abs, L. Qed.

(* The solution of a regular system depends continuously on the system. *)
Theorem solution_tends {T} {l : (T -> Prop) -> Prop} {Fl : Filter l} n A A0 v v0 b :
  regular n A0 -> matrix_tends l n A A0 -> vector_tends l n b (mul n A0 v0) ->
  l (fun t => equal n (mul n (A t) (v t)) (b t)) -> vector_tends l n v v0.
Proof.
  intros (K & HK & below_A0)%regular_bounded_below LA Lb solves i Hi.
  apply (tends_squeeze _ _ (fun t => 2 * K * size n (fun j => b t j - mul n (A t) v0 j))).
  - assert (near : l (fun t => K * gap n n (A t) A0 < / 2)).
    { apply (tends_lt _ (K * 0)); [|lra]. limits. now apply tends_gap. }
    generalize (filter_and _ _ near solves). apply filter_imp. intros t [close E].
    eapply Rle_trans; [apply (size_ge n (fun j => v t j - v0 j) i Hi)|].
    eapply Rle_trans; [apply (bounded_below_near n (A t) A0 K); auto; lra|].
    right. f_equal. apply size_ext. intros j Hj. now rewrite mul_minus, E.
  - apply (tends_to _ (2 * K * 0)); [|ring]. limits. apply tends_size. intros j Hj.
    apply (tends_to _ (mul n A0 v0 j - mul n A0 v0 j)); [|unfold const; ring].
    apply tends_minus; [now apply Lb|]. apply (tends_mul n A A0 (fun _ => v0)); auto. intros k _.
    limits.
Qed.
