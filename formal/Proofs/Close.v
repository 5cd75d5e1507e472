(* Bounded quantities whose difference tends to zero. Neither need have a limit. *)
From ThresholdNet Require Export Proofs.Limits.

Section Along.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.

Lemma tends_inv g c : tends l g c -> c <> 0 -> tends l (fun t => / g t) (/ c).
Proof. intros L NZ. apply (tends_apply Rinv); auto. now apply continuous_Rinv. Qed.

Lemma tends_pow g c n : tends l g c -> tends l (fun t => g t ^ n) (c ^ n).
Proof. intros L. induction n; simpl; limits. Qed.

Lemma tends_sqrt g c : tends l g c -> tends l (fun t => sqrt (g t)) (sqrt c).
Proof. apply tends_apply, continuous_sqrt. Qed.

Lemma tends_nonzero g c : tends l g c -> c <> 0 -> l (fun t => g t <> 0).
Proof. intros L NZ. apply (L (fun y => y <> 0)). now apply open_neq. Qed.

Lemma tends_near g c e : tends l g c -> 0 < e -> l (fun t => Rabs (g t - c) < e).
Proof. intros L. now apply tends_iff. Qed.

Lemma tends_zero g B : (forall e, 0 < e -> l (fun t => Rabs (g t) <= e * B)) -> tends l g 0.
Proof.
  intros small. apply tends_iff. intros e He.
  destruct (small_multiple 1 (const B) (const e)) as (d & Hd & less); [easy|].
  specialize (less O ltac:(lia)). unfold const in less. generalize (small d Hd). apply filter_imp.
  intros t. rewrite Rminus_0_r. lra.
Qed.

Definition is_bounded (g : T -> R) := exists B, l (fun t => Rabs (g t) <= B).

Definition is_close (g h : T -> R) := is_bounded h /\ tends l (fun t => g t - h t) 0.

Lemma tends_bounded g c : tends l g c -> is_bounded g.
Proof.
  intros L. exists (Rabs c + 1). generalize (tends_near g c 1 L Rlt_0_1). apply filter_imp.
  intros. cases.
Qed.

Lemma bounded_square g B : l (fun t => g t ^ 2 <= B) -> is_bounded g.
Proof.
  intros H. exists (1 + B). revert H. apply filter_imp. intros. apply Rabs_le_between. split; nra.
Qed.

Lemma bounded_plus g h : is_bounded g -> is_bounded h -> is_bounded (fun t => g t + h t).
Proof.
  intros [A HA] [B HB]. exists (A + B). generalize (filter_and _ _ HA HB). apply filter_imp.
  intros. cases.
Qed.

Lemma bounded_mult g h : is_bounded g -> is_bounded h -> is_bounded (fun t => g t * h t).
Proof.
  intros [A HA] [B HB]. exists (A * B). generalize (filter_and _ _ HA HB). apply filter_imp.
  intros t [? ?]. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos.
Qed.

Lemma vanishing_bounded g h : tends l g 0 -> is_bounded h -> tends l (fun t => g t * h t) 0.
Proof.
  intros L [B HB]. apply (tends_zero _ B). intros e He.
  generalize (filter_and _ _ (tends_near g 0 e L He) HB). apply filter_imp. intros t [small ?].
  rewrite Rminus_0_r in small. rewrite Rabs_mult. apply Rmult_le_compat; auto using Rabs_pos. lra.
Qed.

Lemma close_ext g' h' g h :
  l (fun t => g' t = g t /\ h' t = h t) -> is_close g' h' -> is_close g h.
Proof.
  intros E [[B HB] L]. split.
  - exists B. generalize (filter_and _ _ E HB). apply filter_imp. now intros t [[_ <-] ?].
  - revert L. apply tends_ext. revert E. apply filter_imp. now intros t [-> ->].
Qed.

Lemma close_same g : is_bounded g -> is_close g g.
Proof.
  split; auto. apply (tends_ext (fun _ => 0));
    [apply filter_forall; intros; ring|apply tends_const].
Qed.

Lemma tends_close g c : tends l g c -> is_close g (fun _ => c).
Proof.
  intros L. split; [eapply tends_bounded, tends_const|]. apply (tends_to _ (c - c)); [limits|ring].
Qed.

Lemma close_tends g h c : is_close g h -> tends l h c -> tends l g c.
Proof.
  intros [_ L] Lh. apply (tends_ext (fun t => g t - h t + h t));
    [apply filter_forall; intros; ring|].
  rewrite <- (Rplus_0_l c). now apply tends_plus.
Qed.

Lemma close_chain g h k : is_close g h -> is_close h k -> is_close g k.
Proof.
  intros [_ Lg] [Bk Lh]. split; auto. rewrite <- (Rplus_0_l 0).
  eapply tends_ext, (tends_plus _ _ _ _ Lg Lh). apply filter_forall. intros. ring.
Qed.

Lemma close_plus g g' h h' : is_close g g' -> is_close h h' ->
  is_close (fun t => g t + h t) (fun t => g' t + h' t).
Proof.
  intros [Bg Lg] [Bh Lh]. split; [now apply bounded_plus|]. rewrite <- (Rplus_0_l 0).
  eapply tends_ext, (tends_plus _ _ _ _ Lg Lh). apply filter_forall. intros. ring.
Qed.

Lemma close_mult g g' h h' : is_close g g' -> is_close h h' ->
  is_close (fun t => g t * h t) (fun t => g' t * h' t).
Proof.
  intros [Bg Lg] [Bh Lh]. split; [now apply bounded_mult|].
  apply (tends_ext (fun t => (g t - g' t) * (h t - h' t + h' t) + (h t - h' t) * g' t));
    [apply filter_forall; intros; ring|]. rewrite <- (Rplus_0_l 0).
  apply tends_plus; apply vanishing_bounded; eauto using bounded_plus, tends_bounded.
Qed.

Lemma close_minus g g' h h' : is_close g g' -> is_close h h' ->
  is_close (fun t => g t - h t) (fun t => g' t - h' t).
Proof.
  intros Cg Ch. eapply close_ext, close_plus, close_mult, Ch; [|exact Cg|].
  2: apply tends_close, (tends_const (-1)). apply filter_forall. split; ring.
Qed.

Lemma close_pow g g' n : is_close g g' -> is_close (fun t => g t ^ n) (fun t => g' t ^ n).
Proof. intros C. induction n; simpl; [apply tends_close, tends_const|now apply close_mult]. Qed.

Lemma close_nonpositive g h e : is_close g h -> l (fun t => g t <= 0) -> 0 < e ->
  l (fun t => h t < e).
Proof.
  intros [_ L] N He. generalize (filter_and _ _ N (tends_near _ _ e L He)). apply filter_imp.
  intros. cases.
Qed.

Lemma close_zero g h : is_close g h -> l (fun t => g t = 0) -> tends l h 0.
Proof.
  intros [_ L%tends_opp] Z. rewrite Ropp_0 in L. revert L. apply tends_ext. revert Z.
  apply filter_imp. intros t ->. ring.
Qed.

End Along.

Arguments is_bounded {T} l.
Arguments is_close {T} l.

(* As limits, for any formula. It leaves the goals that a denominator's limit is not zero. *)
Ltac rational :=
  repeat first [eassumption | lazymatch goal with
  | |- tends _ (fun _ => ?c) _ => apply tends_const
  | |- tends _ (fun t => @?g t + @?h t) _ => eapply (tends_plus g h)
  | |- tends _ (fun t => @?g t - @?h t) _ => eapply (tends_minus g h)
  | |- tends _ (fun t => @?g t * @?h t) _ => eapply (tends_mult g h)
  | |- tends _ (fun t => @?g t / @?h t) _ => eapply (tends_mult g (fun t => / h t))
  | |- tends _ (fun t => - @?g t) _ => eapply (tends_opp g)
  | |- tends _ (fun t => / @?g t) _ => eapply (tends_inv g)
  | |- tends _ (fun t => (@?g t) ^ ?n) _ => eapply (tends_pow g)
  | |- tends _ (fun t => sqrt (@?g t)) _ => eapply (tends_sqrt g)
  | |- tends _ (fun t => Rabs (@?g t)) _ => eapply (tends_abs g)
  end].

(* What a polynomial is close to, from what its letters are close to. *)
Ltac closes :=
  repeat first [eassumption | lazymatch goal with
  | |- is_close _ (fun _ => ?c) _ => apply tends_close, tends_const
  | |- is_close _ (fun t => @?g t + @?h t) _ => eapply (close_plus g _ h)
  | |- is_close _ (fun t => @?g t - @?h t) _ => eapply (close_minus g _ h)
  | |- is_close _ (fun t => @?g t * @?h t) _ => eapply (close_mult g _ h)
  | |- is_close _ (fun t => @?g t / ?c) _ => eapply (close_mult g _ (fun _ => / c))
  | |- is_close _ (fun t => (@?g t) ^ ?n) _ => eapply (close_pow g)
  end].

Ltac together l H :=
  lazymatch H with
  | conj ?A ?B => let a := together l A in let b := together l B in
                  constr:(filter_and (F := l) _ _ a b)
  | _ => H
  end.

(* Show that the goal holds eventually, given that H does. H may join several facts with conj. *)
Ltac from H :=
  lazymatch goal with |- ?l _ =>
    let all := together l H in refine (filter_imp (F := l) _ _ _ all); cbv beta zeta
  end.

(* The goal's function is eventually g, given H. This leaves that equality, the value of the limit,
   and the denominators. *)
Ltac limit_of g H := eapply (tends_ext g); [from H|eapply tends_to; [rational|]].

(* The same for closeness. It leaves both equalities. *)
Ltac close_by g H := eapply (close_ext g); cycle 1; [closes|from H].
