(* Limits along any filter, and the mean value theorem. *)
From ThresholdNet Require Export Model.Dynamics Proofs.Sums.

Section Along.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.

Lemma tends_iff g c : tends l g c <-> forall e, 0 < e -> l (fun t => Rabs (g t - c) < e).
Proof.
  unfold tends. rewrite filterlim_locally. split.
  - intros L e He. apply (L (mkposreal e He)).
  - intros L e. apply L, cond_pos.
Qed.

Lemma tends_lt g c d : tends l g c -> c < d -> l (fun t => g t < d).
Proof. intros L Hd. apply (L (fun y => y < d)). now apply open_lt. Qed.

Lemma tends_gt g c d : tends l g c -> d < c -> l (fun t => d < g t).
Proof. intros L Hd. apply (L (fun y => d < y)). now apply open_gt. Qed.

Lemma eventually_all n (P : nat -> T -> Prop) :
  (forall i, (i < n)%nat -> l (P i)) -> l (fun t => forall i, (i < n)%nat -> P i t).
Proof.
  induction n; intros E; [apply filter_forall; lia|].
  apply (filter_imp (fun t => (forall i, (i < n)%nat -> P i t) /\ P n t)).
  - intros t [A B] i Hi. destruct (Nat.eq_dec i n) as [->|]; auto. apply A. lia.
  - apply filter_and; auto.
Qed.

Lemma tends_const c : tends l (fun _ => c) c.
Proof. apply filterlim_const. Qed.

Lemma tends_to g c d : tends l g c -> c = d -> tends l g d.
Proof. now intros L <-. Qed.

Lemma tends_ext g h c : l (fun t => g t = h t) -> tends l g c -> tends l h c.
Proof. apply filterlim_ext_loc. Qed.

Lemma tends_apply (h : R -> R) g c :
  continuous h c -> tends l g c -> tends l (fun t => h (g t)) (h c).
Proof. intros C L. exact (filterlim_comp _ _ _ g h _ _ _ L C). Qed.

Lemma tends_plus g h c d : tends l g c -> tends l h d -> tends l (fun t => g t + h t) (c + d).
Proof. intros A B. exact (filterlim_comp_2 g h Rplus A B (filterlim_plus c d)). Qed.

Lemma tends_mult g h c d : tends l g c -> tends l h d -> tends l (fun t => g t * h t) (c * d).
Proof. intros A B. exact (filterlim_comp_2 g h Rmult A B (filterlim_mult c d)). Qed.

Lemma tends_opp g c : tends l g c -> tends l (fun t => - g t) (- c).
Proof. apply (tends_apply Ropp), (filterlim_opp c). Qed.

Lemma tends_minus g h c d : tends l g c -> tends l h d -> tends l (fun t => g t - h t) (c - d).
Proof. intros. now apply tends_plus, tends_opp. Qed.

Lemma tends_abs g c : tends l g c -> tends l (fun t => Rabs (g t)) (Rabs c).
Proof. apply tends_apply, continuous_Rabs. Qed.

Lemma tends_squeeze g c (b : T -> R) :
  l (fun t => Rabs (g t - c) <= b t) -> tends l b 0 -> tends l g c.
Proof.
  intros B L. apply tends_iff. intros e He.
  generalize (filter_and _ _ B (tends_lt _ _ _ L He)). apply filter_imp. intros; lra.
Qed.

Lemma tends_Sum n (v : T -> vector) (w : vector) :
  (forall i, (i < n)%nat -> tends l (fun t => v t i) (w i)) ->
  tends l (fun t => Sum n (v t)) (Sum n w).
Proof. induction n; intros L; simpl; [apply tends_const|apply tends_plus; auto]. Qed.

Lemma tends_Max_zero n (v : T -> vector) :
  (forall i, (i < n)%nat -> tends l (fun t => v t i) 0) -> tends l (fun t => Max n (v t)) 0.
Proof.
  intros L. apply tends_iff. intros e He.
  generalize (eventually_all n _ (fun i Hi => tends_lt _ _ _ (L i Hi) He)). apply filter_imp.
  intros t small. apply (Max_lt n (v t) e He) in small. pose proof (Max_nonneg n (v t)). cases.
Qed.

Lemma tends_difference g c : tends l g c -> tends l (fun t => Rabs (g t - c)) 0.
Proof. intros L. eapply tends_to; [apply tends_abs, tends_minus, tends_const; exact L|cases]. Qed.

Definition vector_tends n (x : T -> vector) (p : vector) :=
  forall i, (i < n)%nat -> tends l (fun t => x t i) (p i).

Definition matrix_tends n (A : T -> matrix) (B : matrix) :=
  forall i j, (i < n)%nat -> (j < n)%nat -> tends l (fun t => A t i j) (B i j).

Lemma tends_distance n x p : vector_tends n x p -> tends l (fun t => distance n (x t) p) 0.
Proof. intros L. apply tends_Max_zero. intros. now apply tends_difference, L. Qed.

Lemma tends_gap n A B : matrix_tends n A B -> tends l (fun t => gap n n (A t) B) 0.
Proof.
  intros L. apply tends_Max_zero. intros i Hi. rewrite <- (Sum_zero n (fun _ => 0)) by easy.
  apply tends_Sum. intros. now apply tends_difference, L.
Qed.

Lemma tends_mul n A B x p :
  matrix_tends n A B -> vector_tends n x p ->
  vector_tends n (fun t => mul n (A t) (x t)) (mul n B p).
Proof. intros LA Lx i Hi. apply tends_Sum. intros. apply tends_mult; auto. Qed.

End Along.

Arguments vector_tends {T} l.
Arguments matrix_tends {T} l.

(* The limit of a formula, from the limits of its parts. *)
Ltac limits :=
  repeat lazymatch goal with
  | |- tends _ (fun _ => ?c) _ => apply tends_const
  | |- tends _ (fun _ => _ - _) _ => apply tends_minus
  | |- tends _ (fun _ => _ + _) _ => apply tends_plus
  | |- tends _ (fun _ => _ * _) _ => apply tends_mult
  | |- tends _ (Rplus ?c) _ => apply (tends_plus (fun _ => c))
  | |- tends _ (Rmult ?c) _ => apply (tends_mult (fun _ => c))
  | |- tends _ (fun _ => Rabs _) _ => apply tends_abs
  end; try assumption.

Lemma tends_unique {T} l {Fl :
  ProperFilter l} (g : T -> R) c d : tends l g c -> tends l g d -> c = d.
Proof. apply (filterlim_locally_unique (F := l) (FF := Proper_StrongProper _ Fl) g c d). Qed.

(* The filter of the points at which d is small enough. *)
Definition small {T} (d : T -> R) (P : T -> Prop) := exists r, 0 < r /\ forall t, d t < r -> P t.

#[export] Instance small_filter {T} (d : T -> R) : Filter (small d).
Proof.
  constructor.
  - exists 1. split; [lra|easy].
  - intros P Q (r & Hr & HP) (s & Hs & HQ). exists (Rmin r s). split; [cases|].
    intros t Ht. split; [apply HP|apply HQ]; cases.
  - intros P Q I (r & Hr & HP). exists r. auto.
Qed.

Lemma small_tends {T} (d g : T -> R) c : (forall t, Rabs (g t - c) <= d t) -> tends (small d) g c.
Proof.
  intros B. apply tends_iff. intros e He. exists e. split; auto. intros t. specialize (B t). lra.
Qed.

Lemma within_iff (D P : R -> Prop) c :
  within D (locally c) P <-> exists r, 0 < r /\ forall t, Rabs (t - c) < r -> D t -> P t.
Proof.
  split; [intros [r A]; exists r; split; [apply cond_pos|exact A]|].
  intros (r & Hr & A). now exists (mkposreal r Hr).
Qed.

Lemma at_right_iff P : at_right 0 P <-> exists r, 0 < r /\ forall t, 0 < t < r -> P t.
Proof.
  unfold at_right. rewrite within_iff.
  split; intros (r & Hr & A); exists r; split; auto; intros; apply A; cases.
Qed.

Lemma at_right_witness P : at_right 0 P -> exists t, 0 < t /\ P t.
Proof. intros (r & Hr & A)%at_right_iff. exists (r / 2). split; [|apply A]; lra. Qed.

Lemma tends_within D c : tends (within D (locally c)) (fun t => t) c.
Proof. intros P A. now apply filter_le_within. Qed.

Lemma tends_at_right : tends (at_right 0) (fun t => t) 0.
Proof. apply tends_within. Qed.

#[export] Instance towards_filter e : Filter (towards e).
Proof. apply within_filter, locally_filter. Qed.

(* Finitely many positive numbers stay above a small multiple of any others. *)
Lemma small_multiple n (v w : vector) :
  (forall i, (i < n)%nat -> 0 < w i) -> exists e, 0 < e /\ forall i, (i < n)%nat -> e * v i < w i.
Proof.
  intros P. apply at_right_witness, eventually_all. intros i Hi.
  apply (tends_lt _ (0 * v i)); [limits; apply tends_at_right|]. specialize (P i Hi). lra.
Qed.

Lemma derive_iff g c d :
  is_derive g c d <-> tends (within (fun t => t <> c) (locally c))
    (fun t => (g t - g c) / (t - c)) d.
Proof.
  rewrite is_derive_Reals, tends_iff. split; intros D e He; specialize (D e He).
  - destruct D as [r D]. apply within_iff. exists r. split; [apply cond_pos|]. intros t near other.
    replace (g t) with (g (c + (t - c))) by (f_equal; ring). apply D; lra.
  - apply within_iff in D as (r & Hr & D). exists (mkposreal r Hr). intros h other near.
    specialize (D (c + h)). replace (c + h - c) with h in D by ring. apply D; [easy|lra].
Qed.

Lemma derive_continuous (g : R -> R) t d : is_derive g t d -> continuous g t.
Proof. intros D. apply (ex_derive_continuous g). now exists d. Qed.

Lemma mean_value (F f : R -> R) a b :
  (forall z, is_derive F z (f z)) -> a < b -> exists z, a < z < b /\ F b - F a = f z * (b - a).
Proof.
  intros D Hab. destruct (MVT_cor2 F f a b Hab) as (z & E & Hz); [|eauto].
  intros. now apply is_derive_Reals.
Qed.

(* The slope of F between a and b. *)
Definition slope (F f : R -> R) a b := if Req_EM_T a b then f a else (F a - F b) / (a - b).

Lemma slope_spec F f a b : F a - F b = slope F f a b * (a - b).
Proof. unfold slope. destruct (Req_EM_T a b) as [->|]; [ring|field; lra]. Qed.

Lemma slope_same F f a : slope F f a a = f a.
Proof. unfold slope. now destruct (Req_EM_T a a). Qed.

Lemma slope_value F f a b : is_C1 F f -> exists z, Rmin a b <= z <= Rmax a b /\ slope F f a b = f z.
Proof.
  intros C. unfold slope. destruct (Req_EM_T a b); [exists a; split; [cases|easy]|].
  destruct (Rlt_dec a b); [destruct (mean_value F f a b) as (z & Hz & E)
                          |destruct (mean_value F f b a) as (z & Hz & E)];
    try apply C; try lra; exists z; (split; [cases|]); apply (Rmult_eq_reg_r (a - b)); try lra;
    field_simplify; lra.
Qed.

Lemma tends_slope {T} {l : (T -> Prop) -> Prop} {Fl : Filter l} F f a b z :
  is_C1 F f -> tends l a z -> tends l b z -> tends l (fun t => slope F f (a t) (b t)) (f z).
Proof.
  intros C A B P HP. destruct (proj2 (C z) P HP) as [r near]. unfold filtermap.
  rewrite tends_iff in A, B. generalize (filter_and _ _ (A r (cond_pos r)) (B r (cond_pos r))).
  apply filter_imp. intros t [Ha Hb]. destruct (slope_value F f (a t) (b t) C) as (y & Hy & ->).
  apply near. change (Rabs (y - z) < r). cases.
Qed.

Lemma extreme_value (g : R -> R) a b :
  (forall z, continuous g z) -> a <= b -> exists y, a <= y <= b /\ forall z, a <= z <= b ->
  g z <= g y.
Proof.
  intros C Hab. destruct (continuity_ab_maj g a b Hab) as (y & top & Hy); [|eauto].
  intros. apply continuity_pt_filterlim, C.
Qed.

Lemma C1_locally_lipschitz F f : is_C1 F f -> locally_lipschitz F.
Proof.
  intros C M. destruct (extreme_value (fun z => Rabs (f z)) (- Rabs M) (Rabs M)) as (y & _ & top).
  - intros z. apply continuous_Rabs_comp, C.
  - cases.
  - exists (Rabs (f y)). intros a b Ha Hb. rewrite (slope_spec F f), Rabs_mult.
    destruct (slope_value F f a b C) as (z & Hz & ->).
    apply Rmult_le_compat_r; [apply Rabs_pos|]. apply top. clear top. cases.
Qed.

Lemma exp_monotone a b : a <= b -> exp a <= exp b.
Proof. intros [lt| ->]; [left; now apply exp_increasing|lra]. Qed.

Lemma decay_converges n x p mu K :
  0 < mu -> (forall t, 0 <= t -> distance n (x t) p <= exp (- mu * t) * K) -> converges n x p.
Proof.
  intros Hmu D e He. destruct (small_multiple 1 (const K) (const e)) as (d & Hd & B); [easy|].
  specialize (B O ltac:(lia)). unfold const in B.
  exists (Rmax 0 (- ln d / mu)). intros t Ht. eapply Rle_lt_trans; [apply D; cases|].
  assert (exp (- mu * t) <= d).
  { rewrite <- (exp_ln d Hd). apply exp_monotone.
    assert (late : - ln d / mu <= t) by cases. apply Rle_div_l in late; lra. }
  pose proof (exp_pos (- mu * t)). destruct (Rle_dec 0 K); nra.
Qed.
