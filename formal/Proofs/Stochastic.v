(* The eigenvalue 1 of a stochastic matrix, and the disc that holds the others. *)
From ThresholdNet Require Export Proofs.Metzler.

Section Spectrum.
Variables (n : nat) (W : matrix).
Hypothesis S : stochastic n W.

(* W v = v + w and W w = w would make W^k v = v + k w, which has to stay bounded. *)
Theorem no_jordan_block v w :
  equal n (mul n W v) (fun i => v i + w i) -> equal n (mul n W w) w -> equal n w (const 0).
Proof.
  intros Ev Ew.
  assert (bounded : forall k i, (i < n)%nat -> - size n v <= v i + INR k * w i <= size n v).
  { induction k; intros i Hi; [simpl; pose proof (size_ge n v i Hi); cases|].
    pose proof (mul_between n W _ _ _ i S Hi IHk) as B.
    rewrite mul_plus, mul_scal, Ev, Ew in B by easy. rewrite S_INR. lra. }
  intros i Hi. apply NNPP. intros wi%Rabs_pos_lt.
  destruct (nfloor_ex (2 * size n v / Rabs (w i))) as (k & _ & large).
  { pose proof (size_nonneg n v). apply Rdiv_le_0_compat; lra. }
  rewrite Rlt_div_l in large by easy.
  generalize (bounded (Datatypes.S k) i Hi) (bounded O i Hi). rewrite S_INR. simpl. intros. cases.
Qed.

(* The maximum principle: a node at the maximum of a fixed vector listens only to others there. *)
Lemma maximum_spreads v i k :
  equal n (mul n W v) v -> (i < n)%nat -> (forall j, (j < n)%nat -> v j <= v i) ->
  reaches n W i k -> (k < n)%nat /\ v k = v i.
Proof.
  intros E Hi top. induction 1 as [|j k _ [Hj IH] Hk listens]; split; auto.
  assert (B : W j k * (const (v i) k - v k) <= mul n W (fun l => const (v i) l - v l) j).
  { apply (Sum_term n (fun l => W j l * (v i - v l))); auto. intros l Hl.
    generalize (proj1 S j l Hj Hl) (top l Hl). nra. }
  rewrite mul_minus, mul_const, E in B by easy. specialize (top k Hk). unfold const in B. nra.
Qed.

Theorem fixed_constant v :
  irreducible n W -> equal n (mul n W v) v -> exists k, equal n v (const k).
Proof.
  intros irr E. destruct (Nat.eq_dec n 0); [exists 0; intros i Hi; lia|].
  destruct (argmax n v) as (i & Hi & top); [lia|]. exists (v i). intros k Hk.
  apply (maximum_spreads v i k); auto.
Qed.

Theorem unit_disc re im : eigenvalue n W re im -> re * re + im * im <= 1.
Proof.
  intros (p & q & (k & Hk & not_zero) & Ep & Eq).
  destruct (argmax n (fun j => p j * p j + q j * q j)) as (i & Hi & top); [lia|].
  set (P := mul n W p i). set (Q := mul n W q i). set (M := p i * p i + q i * q i) in *.
  assert (B : mul n W (fun j => P * p j + Q * q j) i <=
    mul n W (const ((P * P + Q * Q + M) / 2)) i).
  { apply mul_monotone; [apply S|easy|]. intros j Hj.
    generalize (top j Hj) (Rle_0_sqr (P - p j)) (Rle_0_sqr (Q - q j)). unfold const, Rsqr. lra. }
  rewrite mul_plus, !mul_scal, mul_const in B by easy. fold P Q in B.
  assert (HM : 0 < M) by (specialize (top k Hk); simpl in top; destruct not_zero; nra).
  apply (Rmult_le_reg_r M); auto.
  replace ((re * re + im * im) * M) with (P * P + Q * Q); [lra|].
  unfold P, Q, M. rewrite Ep, Eq by easy. ring.
Qed.

End Spectrum.
