(* The network is cooperative: a subsolution stays below a supersolution.
   This gives order, uniqueness and invariant boxes, and Knaster and Tarski give an equilibrium. *)
From ThresholdNet Require Export Model.Network Proofs.Existence.

Lemma density_nonneg F f z : cdf F -> is_derive F z (f z) -> 0 <= f z.
Proof.
  intros [_ up] D%derive_iff. apply Rnot_lt_le. intros neg.
  destruct (proj1 (within_iff _ _ _) (tends_lt _ _ _ D neg)) as (r & Hr & near).
  specialize (near (z + r / 2) ltac:(cases) ltac:(lra)). specialize (up z (z + r / 2) ltac:(lra)).
  apply Rlt_div_l in near; lra.
Qed.

Lemma gain_nonneg F f beta z : cdf F -> is_C1 F f -> 0 <= beta -> 0 <= beta * f z.
Proof. intros HF C Hbeta. apply Rmult_le_pos; auto. apply (density_nonneg F); auto. apply C. Qed.

Lemma G_ext F alpha u beta N W x y :
  equal N x y -> equal N (G F alpha u beta N W x) (G F alpha u beta N W y).
Proof. intros E i Hi. unfold G, local_field. now rewrite E, (mul_ext N W x y). Qed.

Lemma equilibrium_ext F alpha u beta N W x y :
  equal N x y -> equilibrium N (G F alpha u beta N W) y -> equilibrium N (G F alpha u beta N W) x.
Proof. intros E Y i Hi. rewrite (G_ext _ _ _ _ _ _ x y); auto. Qed.

Lemma response_monotone F alpha u beta N W x y i :
  network F beta N W -> (i < N)%nat -> below N x y ->
  F (local_field alpha u beta N W x i) <= F (local_field alpha u beta N W y i).
Proof.
  intros (HF & Hbeta & S) Hi B. apply HF, Rplus_le_compat_l, Rmult_le_compat_l; auto.
  apply mul_monotone; auto. apply S.
Qed.

Lemma path_bounded n (x x' : R -> vector) T :
  (forall i, (i < n)%nat -> moves (fun t => x t i) (fun t => x' t i)) ->
  exists M, forall t i, 0 <= t <= T -> (i < n)%nat -> Rabs (x t i) <= M.
Proof.
  intros X. destruct (finite_choice 0 n _ (fun i Hi => moves_bounded _ _ T (X i Hi))) as [M B].
  exists (Max n M). intros t i Ht Hi. eapply Rle_trans; [now apply B|now apply Max_ge].
Qed.

Theorem comparison F alpha (u : R -> R) beta N W (x x' y y' : R -> vector) T :
  network F beta N W -> locally_lipschitz F ->
  (exists M, forall t, 0 <= t <= T -> Rabs (u t) <= M) ->
  (forall i, (i < N)%nat -> moves (fun t => x t i) (fun t => x' t i)) ->
  (forall i, (i < N)%nat -> moves (fun t => y t i) (fun t => y' t i)) ->
  (forall t, 0 < t <= T -> below N (x' t) (G F alpha (u t) beta N W (x t))) ->
  (forall t, 0 < t <= T -> below N (G F alpha (u t) beta N W (y t)) (y' t)) ->
  below N (x 0) (y 0) -> forall t, 0 <= t <= T -> below N (x t) (y t).
Proof.
  intros (HF & Hbeta & S) Lip [Mu Bu] X Y sub super start.
  destruct (path_bounded N x x' T X) as [Mx Bx], (path_bounded N y y' T Y) as [My By].
  set (M := Rmax Mx My). destruct (lipschitz_on F (Rabs alpha * Mu + beta * M) Lip) as (L & HL & B).
  assert (range : forall t v i, 0 <= t <= T -> (i < N)%nat ->
    (forall j, (j < N)%nat -> Rabs (v j) <= M) ->
            Rabs (local_field alpha (u t) beta N W v i) <= Rabs alpha * Mu + beta * M).
  { intros t v i Ht Hi V. eapply Rle_trans; [apply Rabs_triang|].
    rewrite !Rabs_mult, (Rabs_pos_eq beta) by easy.
    apply Rplus_le_compat; apply Rmult_le_compat_l; auto using Rabs_pos.
    apply Rabs_le, mul_between; auto. intros. now apply Rabs_le_between, V. }
  intros t Ht i Hi. apply Rminus_le.
  apply (gronwall _ (finite_below N) (fun i t => x t i - y t i) (fun i t => x' t i - y' t i)
    (L * beta) T);
    auto using moves_minus, Rle_minus.
  clear t Ht i Hi. intros t i d Ht Hi Hd all touch.
  specialize (sub t Ht i Hi). specialize (super t Ht i Hi). unfold G in sub, super.
  set (zx := local_field alpha (u t) beta N W (x t) i) in *.
  set (zy := local_field alpha (u t) beta N W (y t) i) in *.
  enough (F zx - F zy <= L * (beta * d)) by lra.
  assert (ahead : zx - zy <= beta * d).
  { assert (mul N W (x t) i <= mul N W (y t) i + d); [|unfold zx, zy, local_field; nra].
    apply mul_shift; auto. intros j Hj. specialize (all j Hj). lra. }
  destruct (Rle_dec zx zy) as [le|gt].
  - apply HF in le. assert (0 <= L * (beta * d)) by (repeat apply Rmult_le_pos; lra). lra.
  - eapply Rle_trans; [apply Rle_abs|]. eapply Rle_trans; [apply B|].
    + apply range; auto; [lra|]. intros. eapply Rle_trans; [apply Bx; auto; lra|apply Rmax_l].
    + apply range; auto; [lra|]. intros. eapply Rle_trans; [apply By; auto; lra|apply Rmax_r].
    + apply Rmult_le_compat_l; auto. rewrite Rabs_pos_eq; lra.
Qed.

Lemma steady_bounded (u T : R) : exists M, forall t, 0 <= t <= T -> Rabs u <= M.
Proof. exists (Rabs u). intros. lra. Qed.

(* Whatever drives it, as long as that lies in [0, 1], an activity stays in [0, 1]. *)
Lemma unit_interval (x force : R -> R) :
  moves x (fun t => - x t + force t) -> (forall t, 0 <= force t <= 1) -> 0 <= x 0 <= 1 ->
  forall t, 0 <= t -> 0 <= x t <= 1.
Proof.
  intros X range start t Ht.
  assert (B : size 1 (fun _ => x t - / 2) <= / 2); [|unfold size in B; simpl in B; cases].
  apply (relaxation_norm 1 (fun t _ => x t - / 2) (fun t _ => force t - / 2) (fun _ => / 2)
    (fun _ => / 2) 0);
    auto; intros.
  - eapply moves_ext; [|apply moves_minus; [apply X|apply moves_const]]. intros. simpl. ring.
  - smooth.
  - unfold size. simpl. cases.
  - lra.
  - specialize (range t0). cases.
Qed.

Lemma cube_invariant F n (z : R -> vector -> vector) x :
  cdf F -> trajectory n (fun t x i => - x i + F (z t x i)) x -> cube n (x 0) ->
  forall t, 0 <= t -> cube n (x t).
Proof.
  intros HF X start t Ht i Hi.
  apply (unit_interval (fun t => x t i) (fun t => F (z t (x t) i))); auto;
    [intros; apply HF|now apply start].
Qed.

Section Steady.
Variables (F : R -> R) (alpha u beta : R) (N : nat) (W : matrix).
Hypotheses (net : network F beta N W) (Lip : locally_lipschitz F).
Let g := G F alpha u beta N W.

Theorem order_preserved x y :
  solution N g x -> solution N g y -> below N (x 0) (y 0) -> forall t, 0 <= t ->
  below N (x t) (y t).
Proof.
  intros X Y start t Ht.
  apply (comparison F alpha (fun _ => u) beta N W x _ y _ t net Lip (steady_bounded u t) X Y);
    auto; try lra; intros s _ i _; apply Rle_refl.
Qed.

Theorem solution_unique x y :
  solution N g x -> solution N g y -> equal N (x 0) (y 0) -> forall t, 0 <= t ->
  equal N (x t) (y t).
Proof.
  intros X Y start t Ht i Hi.
  apply Rle_antisym; apply order_preserved; auto; intros j Hj; rewrite start by easy; lra.
Qed.

Theorem box_invariant lo hi :
  below N (const 0) (g lo) -> below N (g hi) (const 0) -> invariant N g (box N lo hi).
Proof.
  intros sub super x X start t Ht i Hi. split.
  - apply (comparison F alpha (fun _ => u) beta N W (fun _ => lo) (fun _ => const 0) x
      (fun t => g (x t)) t);
      auto using steady_bounded; try lra.
    + intros. apply moves_const.
    + intros s _ j _. apply Rle_refl.
    + intros j Hj. now apply start.
  - apply (comparison F alpha (fun _ => u) beta N W x (fun t => g (x t)) (fun _ => hi)
      (fun _ => const 0) t);
      auto using steady_bounded; try lra.
    + intros. apply moves_const.
    + intros s _ j _. apply Rle_refl.
    + intros j Hj. now apply start.
Qed.

(* Knaster and Tarski: the supremum of the states that rise is an equilibrium. *)
Theorem equilibrium_between lo hi :
  below N lo hi -> below N (const 0) (g lo) -> below N (g hi) (const 0) ->
  exists p, box N lo hi p /\ equilibrium N g p.
Proof.
  intros ordered sub super. set (T := fun x i => F (local_field alpha u beta N W x i)).
  set (rises := fun x => below N x hi /\ below N x (T x)).
  assert (start : rises lo).
  { split; auto. intros i Hi. generalize (sub i Hi). unfold g, G, T, const. lra. }
  destruct (finite_choice 0 N (fun i => is_lub (fun r => exists x, rises x /\ r = x i))) as [p sup].
  { intros i Hi. edestruct completeness as [r Hr]; [| |exists r; exact Hr]; [|eauto].
    exists (hi i). intros r (x & X & ->). now apply X. }
  assert (top : forall x, rises x -> below N x p) by (intros x X i Hi; apply sup; eauto).
  assert (P : rises p).
  { split; intros i Hi; apply sup; auto; intros r (x & X & ->); [now apply X|].
    eapply Rle_trans; [now apply (proj2 X)|]. apply response_monotone; auto. }
  assert (falls : below N (T p) p).
  { apply top. split; intros i Hi; [apply Rle_trans with (T hi i)|];
      try (apply response_monotone; auto; apply P).
    generalize (super i Hi). unfold g, G, T, const. lra. }
  exists p. split; intros i Hi; [split; [now apply top|now apply P]|].
  generalize (proj2 P i Hi) (falls i Hi). unfold g, G, T, const. lra.
Qed.

Theorem equilibrium_exists : exists p, cube N p /\ equilibrium N g p.
Proof.
  pose proof (proj1 (proj1 net)) as range.
  apply equilibrium_between; intros i _; unfold g, G;
    [|specialize (range (local_field alpha u beta N W (const 0) i))
     |specialize (range (local_field alpha u beta N W (const 1) i))]; unfold const in *; lra.
Qed.

End Steady.
