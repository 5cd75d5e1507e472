(* A map of the plane that is near the identity on a square has exactly one zero there. *)
From ThresholdNet Require Export Proofs.Plane Proofs.Banach.

(* On the square, g has a gradient that is within 1/4 of (v, w) in each entry. *)
Definition gradient_near (g ga gs : planar) (a0 s0 r v w : R) :=
  forall a s, square a0 s0 r a s ->
    gradient g a s (ga a s) (gs a s) /\ Rabs (ga a s - v) <= 1 / 4 /\ Rabs (gs a s - w) <= 1 / 4.

Lemma nearly_affine g ga gs a0 s0 r v w a s a' s' :
  gradient_near g ga gs a0 s0 r v w -> square a0 s0 r a s -> square a0 s0 r a' s' ->
  Rabs (g a' s' - g a s - (v * (a' - a) + w * (s' - s))) <= (Rabs (a' - a) + Rabs (s' - s)) / 4.
Proof.
  intros near In In'. destruct (mean_value_segment g ga gs a s a' s') as (h & Hh & ->).
  { intros h Hh. now apply near, square_convex. }
  set (x := a + _). set (y := s + _).
  destruct (near x y) as (_ & Ba & Bs); [apply square_convex; auto; lra|].
  replace (_ - _) with ((ga x y - v) * (a' - a) + (gs x y - w) * (s' - s)) by ring.
  eapply Rle_trans; [apply Rabs_triang|]. rewrite !Rabs_mult.
  generalize (Rabs_pos (a' - a)) (Rabs_pos (s' - s)). nra.
Qed.

Theorem one_zero g ga gs h ha hs a0 s0 r :
  gradient_near g ga gs a0 s0 r 1 0 -> gradient_near h ha hs a0 s0 r 0 1 ->
  Rabs (g a0 s0) <= r / 2 -> Rabs (h a0 s0) <= r / 2 ->
  exists a s, square a0 s0 r a s /\ g a s = 0 /\ h a s = 0 /\
    forall a' s', square a0 s0 r a' s' -> g a' s' = 0 -> h a' s' = 0 -> a' = a /\ s' = s.
Proof.
  intros Ng Nh Sg Sh. assert (Hr : 0 <= r) by (pose proof (Rabs_pos (g a0 s0)); lra).
  pose proof (fun a s a' s' => nearly_affine _ _ _ _ _ _ _ _ a s a' s' Ng) as Ag.
  pose proof (fun a s a' s' => nearly_affine _ _ _ _ _ _ _ _ a s a' s' Nh) as Ah.
  set (pair := fun (a s : R) (i : nat) => match i with O => a | _ => s end).
  set (lo := pair (a0 - r) (s0 - r)). set (hi := pair (a0 + r) (s0 + r)).
  assert (inside : forall x, box 2 lo hi x <-> square a0 s0 r (x 0%nat) (x 1%nat)).
  { intros x. unfold square. rewrite !Rabs_le_between'. split.
    - intros B. split; [apply (B 0%nat)|apply (B 1%nat)]; lia.
    - intros B [|[|i]] Hi; [apply B|apply B|lia]. }
  set (T := fun x : vector =>
    let a := x 0%nat in let s := x 1%nat in pair (a - g a s) (s - h a s)).
  destruct (banach 2 lo hi T (1 / 2)) as (x & In%inside & fixed).
  - lra.
  - intros [|i] _; simpl; lra.
  - intros x In%inside. apply inside. pose proof (square_centre a0 s0 r Hr) as C.
    generalize (Ag _ _ _ _ C In) (Ah _ _ _ _ C In) Sg Sh. destruct In as [Ia Is].
    unfold square. simpl. rewrite !Rabs_le_between. lra.
  - intros x y i Ix%inside Iy%inside Hi.
    generalize (Ag _ _ _ _ Iy Ix) (Ah _ _ _ _ Iy Ix)
      (distance_ge 2 x y 0 ltac:(lia)) (distance_ge 2 x y 1 ltac:(lia)).
    intros Bg%Rabs_le_between Bh%Rabs_le_between ? ?. apply Rabs_le_between.
    destruct i; simpl; lra.
  - generalize (fixed 0%nat ltac:(lia)) (fixed 1%nat ltac:(lia)). simpl. intros Zg Zh.
    exists (x 0%nat), (x 1%nat). repeat (split; [easy || lra|]). intros a s In' Zg' Zh'.
    generalize (Ag _ _ _ _ In In') (Ah _ _ _ _ In In'). clear - Zg Zh Zg' Zh'. intros. split; cases.
Qed.
