(* Taylor's formula with Peano's remainder, one integration at a time.
   This remainder needs only three derivatives of the law. *)
From ThresholdNet Require Export Proofs.Letters Proofs.Close.

Lemma bound_by_slope (g g' : R -> R) v B :
  (forall y, Rabs y <= Rabs v -> is_derive g y (g' y) /\ Rabs (g' y) <= B) ->
  Rabs (g v - g 0) <= B * Rabs v.
Proof.
  intros H. rewrite <- (Rminus_0_r v) at 2. apply (bounded_variation g g'). intros y.
  rewrite !Rminus_0_r. apply H.
Qed.

Lemma locally_shift (P : R -> Prop) z : locally z P -> locally 0 (fun v => P (z + v)).
Proof.
  rewrite !locally_iff. intros (r & Hr & A). exists r. split; auto. intros. apply A. cases.
Qed.

Definition little_o (k : nat) (g : R -> R) :=
  forall e, 0 < e -> locally 0 (fun v => Rabs (g v) <= e * Rabs v ^ k).

Lemma little_o_last n F z c : smooth_near n F z -> Derive_n F n z = c ->
  little_o 0 (fun v => Derive_n F n (z + v) - c).
Proof.
  intros [_ C]%locally_singleton <- e He. from (locally_shift _ _ (tends_near _ _ e C He)).
  simpl. intros. lra.
Qed.

Lemma little_o_step n F z j k (p p' : R -> R) :
  smooth_near n F z -> (j < n)%nat -> (forall v, is_derive p v (p' v)) -> Derive_n F j z = p 0 ->
  little_o k (fun v => Derive_n F (S j) (z + v) - p' v) ->
  little_o (S k) (fun v => Derive_n F j (z + v) - p v).
Proof.
  intros Sm Hj Dp start small e He.
  destruct (proj1 (locally_iff _ _) (filter_and _ _ (locally_shift _ _ Sm) (small e He)))
    as (r & Hr & near).
  apply locally_iff. exists r. split; auto. intros v Hv.
  eapply Rle_trans; [|eapply Rle_trans; [apply (bound_by_slope (fun v => Derive_n F j (z + v) - p v)
    (fun v => Derive_n F (S j) (z + v) - p' v) v (e * Rabs v ^ k))|simpl; lra]].
  - rewrite Rplus_0_r, start. right. f_equal. ring.
  - intros y Hy. destruct (near y) as [[D _] B]; [cases|]. split.
    + apply @is_derive_minus; auto. specialize (D j Hj).
      change (Derive_n F (S j)) with (Derive (Derive_n F j)). revert D. generalize (Derive_n F j).
      intros g D. auto_derive; [easy|apply Rmult_1_l].
    + eapply Rle_trans; [apply B|]. apply Rmult_le_compat_l, pow_incr; auto using Rabs_pos. lra.
Qed.

Lemma little_o_along {T} {l : (T -> Prop) -> Prop} {Fl : Filter l} k g (v t : T -> R) :
  little_o k g -> tends l t 0 -> l (fun i => 0 < t i) -> is_bounded l (fun i => v i / t i) ->
  tends l (fun i => g (v i) / t i ^ k) 0.
Proof.
  intros small Lt Pt Bv. assert (Lv : tends l v 0).
  { eapply tends_ext, (vanishing_bounded _ _ Lt Bv). from Pt. intros. field. lra. }
  destruct Bv as [B HB]. apply (tends_zero _ (B ^ k)). intros e He.
  assert (near : l (fun i => Rabs (g (v i)) <= e * Rabs (v i) ^ k)) by exact (Lv _ (small e He)).
  from (conj Pt (conj HB near)). clear near. intros i (Ht & bound & near).
  pose proof (pow_lt _ k Ht). rewrite Rabs_div, (Rabs_pos_eq (_ ^ _)) by lra.
  rewrite Rabs_div, (Rabs_pos_eq (t i)), Rle_div_l in bound by lra. apply Rle_div_l; auto.
  eapply Rle_trans; [apply near|]. rewrite Rmult_assoc, <- Rpow_mult_distr.
  apply Rmult_le_compat_l, pow_incr; auto using Rabs_pos. lra.
Qed.

(* Near a point where F is C3, the letters that vanish with s do so at the expected rate. *)
Lemma small_contrast F z e : smooth_near 3 F z -> Derive_n F 2 z = 0 -> 0 < e ->
  exists r, 0 < r /\ forall a s, 0 < s -> Rabs (a - z) + s < r -> let f2 := Derive_n F 3 z in
    Rabs (half_difference F a s - s * half_sum (Derive_n F 1) a s + f2 * s ^ 3 / 3) <= e * s ^ 3 /\
    Rabs (half_difference (Derive_n F 1) a s - f2 * (a - z) * s) <= e * (Rabs (a - z) + s) * s.
Proof.
  intros Sm flat He. set (f2 := Derive_n F 3 z).
  pose proof (little_o_last 3 F z f2 Sm eq_refl) as third.
  assert (second : little_o 1 (fun v => Derive_n F 2 (z + v) - f2 * v)).
  { apply (little_o_step 3 F z 2 0 _ (fun _ => f2)); auto; [intros; auto_derive; auto|]; lra. }
  destruct (proj1 (locally_iff _ _) (filter_and _ _ (locally_shift _ _ (locally_locally _ _ Sm))
    (filter_and _ _ (third e He) (second e He)))) as (r & Hr & near).
  exists r. split; auto. intros a s Hs inside. cbv zeta.
  assert (good : forall y, Rabs y <= s -> smooth_near 3 F (a + y) /\
    Rabs (Derive_n F 3 (a + y) - f2) <= e /\
    Rabs (Derive_n F 2 (a + y) - f2 * (a - z + y)) <= e * (Rabs (a - z) + s)).
  { intros y Hy. destruct (near (a - z + y)) as (? & B3 & B2); [cases|].
    replace (z + (a - z + y)) with (a + y) in * by ring. split; [easy|]. split; [lra|].
    eapply Rle_trans; [apply B2|]. apply Rmult_le_compat_l; [lra|]. clear - Hy. cases. }
  assert (both : forall y, Rabs y <= s -> smooth_fields F 3 a y /\
    Rabs (half_sum (Derive_n F 3) a y - f2) <= e /\
    Rabs (half_sum (Derive_n F 2) a y - f2 * (a - z)) <= e * (Rabs (a - z) + s)).
  { intros y Hy. generalize (good y Hy) (good (- y) ltac:(now rewrite Rabs_Ropp)).
    unfold smooth_fields, half_sum, Rminus. rewrite !Rabs_le_between. intuition lra. }
  assert (zero : forall g, half_difference g a 0 = 0).
  { intros g. unfold half_difference. rewrite Rplus_0_r, Rminus_0_r. lra. }
  assert (abs : Rabs s = s) by (apply Rabs_pos_eq; lra).
  assert (odd : forall k c B v, (k < 3)%nat -> Rabs v <= s ->
    (forall y, Rabs y <= s -> Rabs (half_sum (Derive_n F (S k)) a y - c) <= B) ->
    Rabs (half_difference (Derive_n F k) a v - c * v) <= B * Rabs v).
  { intros k c B v Hk Hv HB. eapply Rle_trans; [|apply (bound_by_slope
      (fun y => half_difference (Derive_n F k) a y - c * y)
      (fun y => half_sum (Derive_n F (S k)) a y - c))].
    - rewrite zero. right. f_equal. ring.
    - intros y Hy. split; [|apply HB; lra].
      destruct (gradient_halves F 3 k a y) as [_ D%gradient_2]; [apply both; lra|easy|].
      apply @is_derive_minus; auto. auto_derive; auto. ring. }
  split; [|rewrite <- abs at 4; apply odd; [lia|lra|apply both]].
  eapply Rle_trans; [|eapply Rle_trans; [apply (bound_by_slope
    (fun y => half_difference F a y - y * half_sum (Derive_n F 1) a y + f2 * y ^ 3 / 3)
    (fun y => - y * (half_difference (Derive_n F 2) a y - f2 * y)) s (s * (e * s)))|rewrite abs;
      lra]].
  - rewrite zero. right. f_equal. field.
  - rewrite abs. intros y Hy. split.
    + destruct (both y Hy) as [H _], (gradient_law F 2 a y H), (gradient_halves F 3 1 a y H);
        [lia|].
      eapply (gradient_2 (fun a y => half_difference F a y - y * half_sum (Derive_n F 1) a y +
                                     f2 * y ^ 3 / 3) a).
      eapply gradient_to; [gradients|reflexivity|simpl INR; field].
    + rewrite Rabs_mult, Rabs_Ropp. apply Rmult_le_compat; auto using Rabs_pos.
      eapply Rle_trans; [apply (odd 2%nat f2 e); [lia|easy|apply both]|nra].
Qed.
