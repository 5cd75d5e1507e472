(* Calculus in the plane: gradients along lines, and sums, products and inverses of smooth maps. *)
From ThresholdNet Require Export Model.Plane Proofs.Limits.

(* Along each line through (a, s), g has the derivative that the gradient (ga, gs) gives. *)
Definition gradient (g : planar) (a s ga gs : R) :=
  forall v w, is_derive (fun h => g (a + h * v) (s + h * w)) 0 (ga * v + gs * w).

Lemma derive_to (g : R -> R) (x d e : R) : is_derive g x d -> d = e -> is_derive g x e.
Proof. now intros D <-. Qed.

Lemma derive_shift (g h : R -> R) x d :
  (forall y, h (y - x) = g y) -> is_derive h 0 d -> is_derive g x d.
Proof.
  intros E D. apply (is_derive_ext _ _ _ _ E). auto_derive; replace (x + - x) with 0 by ring.
  - now exists d.
  - rewrite Rmult_1_l. now apply is_derive_unique.
Qed.

Section Gradient.
Variables (g : planar) (a s ga gs : R).
Hypothesis grad : gradient g a s ga gs.

Lemma gradient_1 : is_derive (fun x => g x s) a ga.
Proof.
  eapply derive_to; [eapply derive_shift, (grad 1 0)|ring]. intros y. simpl. f_equal; ring.
Qed.

Lemma gradient_2 : is_derive (fun y => g a y) s gs.
Proof.
  eapply derive_to; [eapply derive_shift, (grad 0 1)|ring]. intros y. simpl. f_equal; ring.
Qed.

Lemma gradient_partials : partial1 g a s = ga /\ partial2 g a s = gs.
Proof. split; apply is_derive_unique; [apply gradient_1|apply gradient_2]. Qed.

End Gradient.

Section Rules.
Variables (a s : R).

Lemma gradient_to g (ga gs ha hs : R) :
  gradient g a s ga gs -> ga = ha -> gs = hs -> gradient g a s ha hs.
Proof. now intros grad <- <-. Qed.

Lemma gradient_const c : gradient (fun _ _ => c) a s 0 0.
Proof. intros v w. auto_derive; [easy|ring]. Qed.

Lemma gradient_first : gradient (fun a _ => a) a s 1 0.
Proof. intros v w. auto_derive; [easy|ring]. Qed.

Lemma gradient_second : gradient (fun _ s => s) a s 0 1.
Proof. intros v w. auto_derive; [easy|ring]. Qed.

Lemma gradient_apply (f : R -> R) (g : planar) (d ga gs : R) :
  is_derive f (g a s) d -> gradient g a s ga gs ->
  gradient (fun a s => f (g a s)) a s (d * ga) (d * gs).
Proof.
  intros D grad v w. eapply derive_to; [apply (is_derive_comp f), grad|].
  - rewrite !Rmult_0_l, !Rplus_0_r. exact D.
  - unfold scal. simpl. unfold mult. simpl. ring.
Qed.

Variables (g h : planar) (ga gs ha hs : R).
Hypotheses (Dg : gradient g a s ga gs) (Dh : gradient h a s ha hs).

Lemma gradient_plus : gradient (fun a s => g a s + h a s) a s (ga + ha) (gs + hs).
Proof.
  intros v w. eapply derive_to; [exact (is_derive_plus _ _ _ _ _ (Dg v w) (Dh v w))|].
  unfold plus. simpl. ring.
Qed.

Lemma gradient_minus : gradient (fun a s => g a s - h a s) a s (ga - ha) (gs - hs).
Proof.
  intros v w. eapply derive_to; [exact (is_derive_minus _ _ _ _ _ (Dg v w) (Dh v w))|].
  unfold minus, plus, opp. simpl. ring.
Qed.

Lemma gradient_mult :
  gradient (fun a s => g a s * h a s) a s (ga * h a s + g a s * ha) (gs * h a s + g a s * hs).
Proof.
  intros v w. eapply derive_to; [exact (is_derive_mult _ _ _ _ _ (Dg v w) (Dh v w) Rmult_comm)|].
  unfold plus, mult. simpl. rewrite !Rmult_0_l, !Rplus_0_r. ring.
Qed.

Lemma gradient_inv :
  g a s <> 0 -> gradient (fun a s => / g a s) a s (- / g a s ^ 2 * ga) (- / g a s ^ 2 * gs).
Proof. intros NZ. apply (gradient_apply Rinv); auto. auto_derive; [easy|now field]. Qed.

Lemma gradient_pow n :
  let d := INR (S n) * g a s ^ n in gradient (fun a s => g a s ^ S n) a s (d * ga) (d * gs).
Proof. apply (gradient_apply (fun x => x ^ S n)); auto. auto_derive; [easy|simpl; ring]. Qed.

End Rules.

(* The gradient of a formula, from the gradients of its parts. *)
Ltac gradients :=
  unfold Rdiv;
  repeat lazymatch goal with
  | |- gradient (fun _ _ => ?c) _ _ _ _ => apply gradient_const
  | |- gradient (fun a _ => a) _ _ _ _ => apply gradient_first
  | |- gradient (fun _ s => s) _ _ _ _ => apply gradient_second
  | |- gradient (fun a s => @?g a s + @?h a s) _ _ _ _ => eapply (gradient_plus _ _ g h)
  | |- gradient (fun a s => @?g a s - @?h a s) _ _ _ _ => eapply (gradient_minus _ _ g h)
  | |- gradient (fun a s => @?g a s * @?h a s) _ _ _ _ => eapply (gradient_mult _ _ g h)
  | |- gradient (fun a s => / @?g a s) _ _ _ _ => eapply (gradient_inv _ _ g)
  | |- gradient (fun a s => (@?g a s) ^ S ?n) _ _ _ _ => eapply (gradient_pow _ _ g)
  | |- gradient _ _ _ _ _ => eassumption
  end.

Lemma gradient_on_line g a s v w h ga gs :
  gradient g (a + h * v) (s + h * w) ga gs ->
  is_derive (fun h => g (a + h * v) (s + h * w)) h (ga * v + gs * w).
Proof. intros grad. eapply derive_shift, grad. intros y. simpl. f_equal; ring. Qed.

Lemma mean_value_between (g g' : R -> R) a b :
  a < b -> (forall z, a <= z <= b -> is_derive g z (g' z)) ->
  exists z, a < z < b /\ g b - g a = g' z * (b - a).
Proof.
  intros Hab D. destruct (MVT_cor2 g g' a b Hab) as (z & E & Hz); [|eauto].
  intros. now apply is_derive_Reals, D.
Qed.

Definition square (a0 s0 r a s : R) := Rabs (a - a0) <= r /\ Rabs (s - s0) <= r.

Lemma square_centre a0 s0 r : 0 <= r -> square a0 s0 r a0 s0.
Proof. split; cases. Qed.

Lemma square_convex a0 s0 r a s a' s' h :
  square a0 s0 r a s -> square a0 s0 r a' s' -> 0 <= h <= 1 ->
  square a0 s0 r (a + h * (a' - a)) (s + h * (s' - s)).
Proof. unfold square. rewrite !Rabs_le_between'. intros. repeat split; nra. Qed.

Lemma mean_value_segment (g ga gs : planar) a s a' s' :
  let x := fun h => a + h * (a' - a) in let y := fun h => s + h * (s' - s) in
  (forall h, 0 <= h <= 1 -> gradient g (x h) (y h) (ga (x h) (y h)) (gs (x h) (y h))) ->
  exists h, 0 < h < 1 /\ g a' s' - g a s = ga (x h) (y h) * (a' - a) + gs (x h) (y h) * (s' - s).
Proof.
  intros x y grad.
  destruct (mean_value_between (fun h => g (x h) (y h))
              (fun h => ga (x h) (y h) * (a' - a) + gs (x h) (y h) * (s' - s)) 0 1) as (h & Hh & E).
  - lra.
  - intros h Hh. now apply gradient_on_line, grad.
  - exists h. split; auto. rewrite Rminus_0_r, Rmult_1_r in E. rewrite <- E. unfold x, y.
    f_equal; f_equal; ring.
Qed.

(* A function with a critical point, and a Hessian that is nowhere positive along a segment from
   it, is no larger at the other end. *)
Lemma concave_segment (g ga gs gaa gas gss : planar) a s a' s' :
  ga a s = 0 -> gs a s = 0 ->
  (forall h, 0 <= h <= 1 -> let x := a + h * (a' - a) in let y := s + h * (s' - s) in
     gradient g x y (ga x y) (gs x y) /\
     gradient ga x y (gaa x y) (gas x y) /\ gradient gs x y (gas x y) (gss x y) /\
     gaa x y * (a' - a) ^ 2 + 2 * gas x y * (a' - a) * (s' - s) + gss x y * (s' - s) ^ 2 <= 0) ->
  g a' s' <= g a s.
Proof.
  intros Za Zs H. destruct (mean_value_segment g ga gs a s a' s') as (h & Hh & E); [apply H|].
  set (v := a' - a) in *. set (w := s' - s) in *.
  destruct (mean_value_between
    (fun h => ga (a + h * v) (s + h * w) * v + gs (a + h * v) (s + h * w) * w)
    (fun h => let x := a + h * v in let y := s + h * w in
       (gaa x y * v + gas x y * w) * v + (gas x y * v + gss x y * w) * w) 0 h) as (k & Hk & E').
  - lra.
  - intros k Hk. destruct (H k) as (_ & Da & Ds & _); [lra|].
    apply @is_derive_plus; apply (is_derive_scal_l (K := R_AbsRing) (V := R_NormedModule));
      now apply gradient_on_line.
  - destruct (H k) as (_ & _ & _ & concave); [lra|]. cbv zeta in *.
    rewrite !Rmult_0_l, !Rplus_0_r, Za, Zs in E'. nra.
Qed.

Definition open_region (region : R -> R -> Prop) := forall a s, region a s -> locally_2d region a s.

Section Region.
Variable region : R -> R -> Prop.
Hypothesis open : open_region region.

Lemma nearby (P : R -> R -> Prop) a s :
  (forall a s, region a s -> P a s) -> region a s ->
  locally a (fun x => P x s) /\ locally s (fun y => P a y).
Proof.
  intros HP In. assert (L : locally_2d P a s).
  { apply (locally_2d_impl region); [now apply locally_2d_forall|now apply open]. }
  split; [now apply locally_2d_1d_const_y|now apply locally_2d_1d_const_x].
Qed.

Lemma partials_ext (g h : planar) a s :
  (forall a s, region a s -> g a s = h a s) -> region a s ->
  partial1 g a s = partial1 h a s /\ partial2 g a s = partial2 h a s.
Proof. intros E In. split; apply Derive_ext_loc, (nearby (fun a s => g a s = h a s) a s E In). Qed.

Lemma smooth_ext n : forall g h : planar,
  (forall a s, region a s -> g a s = h a s) -> smooth_on n region g -> smooth_on n region h.
Proof.
  assert (C : forall g h : planar, (forall a s, region a s -> g a s = h a s) ->
            forall a s, region a s -> continuity_2d_pt g a s -> continuity_2d_pt h a s).
  { intros g h E a s In. apply continuity_2d_pt_ext_loc, (locally_2d_impl region); auto.
    now apply locally_2d_forall. }
  induction n; intros g h E [Cg Dg]; (split; [eauto|]); [easy|]. destruct Dg as (D & D1 & D2).
  split; [|split; [revert D1|revert D2]; apply IHn; intros; now apply partials_ext].
  intros a s In. destruct (D a s In) as [Da Ds], (nearby (fun a s => g a s = h a s) a s E In).
  split; [revert Da|revert Ds]; now apply ex_derive_ext_loc.
Qed.

Lemma smooth_less n : forall g, smooth_on (S n) region g -> smooth_on n region g.
Proof. induction n; intros g (C & D & D1 & D2); split; auto. Qed.

(* To be smooth of order n + 1, it is enough to have partial derivatives that are of order n. *)
Lemma smooth_intro n (g ga gs : planar) :
  (forall a s, region a s -> continuity_2d_pt g a s) ->
  (forall a s, region a s ->
     is_derive (fun x => g x s) a (ga a s) /\ is_derive (fun y => g a y) s (gs a s)) ->
  smooth_on n region ga -> smooth_on n region gs -> smooth_on (S n) region g.
Proof.
  intros C D Sa Ss. split; auto. split; [intros a s [Da Ds]%D; split; eexists; eauto|].
  split; [revert Sa|revert Ss]; apply smooth_ext; intros a s In; symmetry;
    now apply is_derive_unique, D.
Qed.

Lemma smooth_continuous n g a s : smooth_on n region g -> region a s -> continuity_2d_pt g a s.
Proof. destruct n; intros [C _]; apply C. Qed.

Lemma smooth_partials n g a s : smooth_on (S n) region g -> region a s ->
  is_derive (fun x => g x s) a (partial1 g a s) /\ is_derive (fun y => g a y) s (partial2 g a s).
Proof. intros (_ & D & _) [Da Ds]%D. split; now apply Derive_correct. Qed.

Lemma smooth_const n : forall c, smooth_on n region (fun _ _ => c).
Proof.
  induction n; intros c; [split; auto using continuity_2d_pt_const|].
  apply (smooth_intro n _ (fun _ _ => 0) (fun _ _ => 0)); auto using continuity_2d_pt_const.
  split; now auto_derive.
Qed.

Lemma smooth_first n : smooth_on n region (fun a _ => a).
Proof.
  apply smooth_less, (smooth_intro n _ (fun _ _ => 1) (fun _ _ => 0));
    auto using continuity_2d_pt_id1, smooth_const. split; now auto_derive.
Qed.

Lemma smooth_second n : smooth_on n region (fun _ s => s).
Proof.
  apply smooth_less, (smooth_intro n _ (fun _ _ => 0) (fun _ _ => 1));
    auto using continuity_2d_pt_id2, smooth_const. split; now auto_derive.
Qed.

Lemma smooth_plus n : forall g h, smooth_on n region g -> smooth_on n region h ->
  smooth_on n region (fun a s => g a s + h a s).
Proof.
  induction n; intros g h Sg Sh; [split; eauto using continuity_2d_pt_plus, smooth_continuous|].
  apply (smooth_intro n _ (fun a s => partial1 g a s + partial1 h a s)
                          (fun a s => partial2 g a s + partial2 h a s)).
  - eauto using continuity_2d_pt_plus, smooth_continuous.
  - intros a s In. split; apply @is_derive_plus; now apply (smooth_partials n).
  - apply IHn; [apply Sg|apply Sh].
  - apply IHn; [apply Sg|apply Sh].
Qed.

Lemma smooth_mult n : forall g h, smooth_on n region g -> smooth_on n region h ->
  smooth_on n region (fun a s => g a s * h a s).
Proof.
  induction n; intros g h Sg Sh; [split; eauto using continuity_2d_pt_mult, smooth_continuous|].
  apply (smooth_intro n _ (fun a s => partial1 g a s * h a s + g a s * partial1 h a s)
                          (fun a s => partial2 g a s * h a s + g a s * partial2 h a s)).
  - eauto using continuity_2d_pt_mult, smooth_continuous.
  - intros a s In. destruct (smooth_partials n g a s), (smooth_partials n h a s); auto.
    split; [apply (is_derive_mult (fun x => g x s) (fun x => h x s))|apply @is_derive_mult];
      auto using Rmult_comm.
  - apply smooth_plus; apply IHn; auto using smooth_less; [apply Sg|apply Sh].
  - apply smooth_plus; apply IHn; auto using smooth_less; [apply Sg|apply Sh].
Qed.

Lemma smooth_minus n g h : smooth_on n region g -> smooth_on n region h ->
  smooth_on n region (fun a s => g a s - h a s).
Proof.
  intros. apply (smooth_ext n (fun a s => g a s + -1 * h a s)); [intros; ring|].
  apply smooth_plus, smooth_mult; auto using smooth_const.
Qed.

Lemma smooth_inv n : forall g, smooth_on n region g -> (forall a s, region a s -> g a s <> 0) ->
  smooth_on n region (fun a s => / g a s).
Proof.
  induction n; intros g Sg NZ; [split; eauto using continuity_2d_pt_inv, smooth_continuous|].
  apply (smooth_intro n _ (fun a s => -1 * partial1 g a s * / g a s * / g a s)
                          (fun a s => -1 * partial2 g a s * / g a s * / g a s)).
  - eauto using continuity_2d_pt_inv, smooth_continuous.
  - intros a s In. destruct (smooth_partials n g a s); auto. specialize (NZ a s In).
    split; (eapply derive_to; [apply is_derive_inv; eauto|cbv beta; now field]).
  - repeat apply smooth_mult; auto using smooth_const, smooth_less. apply Sg.
  - repeat apply smooth_mult; auto using smooth_const, smooth_less. apply Sg.
Qed.

(* h (a + sign s), for a function h with n derivatives. *)
Lemma smooth_field sign n : forall h : nat -> R -> R,
  (forall a s, region a s -> let z := a + sign * s in
     (forall k, (k < n)%nat -> is_derive (h k) z (h (S k) z)) /\ continuous (h n) z) ->
  smooth_on n region (fun a s => h O (a + sign * s)).
Proof.
  assert (C : forall (f : R -> R) a s, continuous f (a + sign * s) ->
            continuity_2d_pt (fun a s => f (a + sign * s)) a s).
  { intros f a s Cf. apply (continuity_1d_2d_pt_comp f); [now apply continuity_pt_filterlim|].
    auto using continuity_2d_pt_plus, continuity_2d_pt_mult, continuity_2d_pt_id1,
      continuity_2d_pt_id2, continuity_2d_pt_const. }
  induction n; intros h H; [split; auto; intros; now apply C, H|].
  assert (next : smooth_on n region (fun a s => h 1%nat (a + sign * s))).
  { apply (IHn (fun k => h (S k))). intros a s [D Cn]%H. split; auto. intros. apply D. lia. }
  apply (smooth_intro n _ (fun a s => h 1%nat (a + sign * s))
                          (fun a s => sign * h 1%nat (a + sign * s))); auto.
  - intros a s [D _]%H. eapply C, derive_continuous, D. lia.
  - intros a s [D _]%H. specialize (D O ltac:(lia)).
    split; (eapply derive_to; [apply (is_derive_comp (h O)); [exact D|now auto_derive]|]);
      unfold scal; simpl; unfold mult; simpl; ring.
  - apply smooth_mult; auto using smooth_const.
Qed.

Lemma smooth_along_kernel n E g :
  smooth_on (S n) region E -> smooth_on (S n) region g -> smooth_on n region (along_kernel E g).
Proof. intros (_ & _ & ? & ?) (_ & _ & ? & ?). apply smooth_minus; now apply smooth_mult. Qed.

End Region.

Lemma Phi_along_kernel U E a s : Phi U E a s = along_kernel E U a s.
Proof. unfold Phi, along_kernel. ring. Qed.
