(* When the network mixes faster than the feedback amplifies, no two nodes can disagree. *)
From ThresholdNet Require Export Proofs.Span.

Lemma lipschitz_nonneg F L : lipschitz_with F L -> 0 <= L.
Proof. intros Lip. specialize (Lip 1 0). cases. Qed.

Theorem ext_synchronisation_span_holds : ext_synchronisation_span.
Proof.
  intros F alpha u beta N W Lf x (HF & Hbeta & S) Lip X. pose proof (lipschitz_nonneg F Lf Lip).
  apply (span_decay N W x (fun t i => F (local_field alpha (u t) beta N W (x t) i))); auto.
  - now apply Rmult_le_pos.
  - intros i j. apply (Max2_ge N (fun i j => Sum N (fun k => Rabs (W i k - W j k)) / 2)).
  - intros t i j _ _ _. eapply Rle_trans; [apply Lip|]. unfold local_field.
    replace (_ - _) with (beta * (mul N W (x t) i - mul N W (x t) j)) by ring.
    rewrite Rabs_mult, (Rabs_pos_eq beta) by easy. lra.
Qed.

Lemma rising_square F L a b :
  cdf F -> lipschitz_with F L -> (F a - F b) * (F a - F b) <= L * (F a - F b) * (a - b).
Proof.
  intros [_ up] Lip. specialize (Lip a b). apply Rabs_le_between in Lip.
  destruct (Rle_dec b a) as [le|gt].
  - rewrite Rabs_pos_eq in Lip by lra. apply up in le. nra.
  - rewrite Rabs_left in Lip by lra. specialize (up a b ltac:(lra)). nra.
Qed.

Lemma variance_pos N w x i j :
  (forall k, (k < N)%nat -> 0 < w k) -> (i < N)%nat -> (j < N)%nat -> x i <> x j ->
  0 < covariance N w x x.
Proof.
  intros pos Hi Hj other. set (term := fun i j => w i * w j * (x i - x j) * (x i - x j)).
  assert (terms : forall k l, (k < N)%nat -> (l < N)%nat -> 0 <= term k l).
  { intros k l Hk%pos Hl%pos. unfold term. rewrite Rmult_assoc.
    apply Rmult_le_pos; [nra|apply Rle_0_sqr]. }
  apply Rdiv_lt_0_compat; [|lra]. apply Rlt_le_trans with (term i j).
  - unfold term. rewrite Rmult_assoc. apply Rmult_lt_0_compat; [|apply Rsqr_pos_lt; lra].
    apply Rmult_lt_0_compat; auto.
  - apply Rle_trans with (Sum N (term i)); [apply Sum_term; auto|].
    apply (Sum_term N (fun k => Sum N (term k))); auto. intros. apply Sum_nonneg. auto.
Qed.

(* At an equilibrium, Var p <= beta Lf Cov(p, W p) <= beta Lf mu Var p. *)
Theorem ext_synchronisation_holds : ext_synchronisation.
Proof.
  intros F alpha u beta N W Lf w mu (HF & Hbeta & _) Lip pos mixes weak p P i j Hi Hj.
  apply NNPP. intros other%(variance_pos N w p i j pos Hi Hj).
  assert (0 <= beta * Lf) by (apply Rmult_le_pos; eauto using lipschitz_nonneg).
  enough (covariance N w p p <= beta * Lf * covariance N w p (mul N W p))
    by (specialize (mixes p); nra).
  unfold covariance, Rdiv. rewrite <- Rmult_assoc. apply Rmult_le_compat_r; [lra|].
  rewrite <- Sum_scal. apply Sum_le. intros k Hk. rewrite <- Sum_scal. apply Sum_le. intros l Hl.
  pose proof (rising_square F Lf (local_field alpha u beta N W p k)
    (local_field alpha u beta N W p l) HF Lip) as B.
  replace (F _ - F _) with (p k - p l) in B by (generalize (P k Hk) (P l Hl); unfold G, const; lra).
  apply (Rmult_le_compat_l (w k * w l)) in B; [unfold local_field in B; lra|].
  left. apply Rmult_lt_0_compat; auto.
Qed.
