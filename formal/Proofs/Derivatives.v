(* Functions with n derivatives near a point. *)
From ThresholdNet Require Export Model.Plane Proofs.Limits.

Lemma locally_iff (P : R -> Prop) c :
  locally c P <-> exists r, 0 < r /\ forall y, Rabs (y - c) < r -> P y.
Proof.
  split; [intros [r A]; exists r; split; [apply cond_pos|exact A]|].
  intros (r & Hr & A). now exists (mkposreal r Hr).
Qed.

Lemma smooth_near_less n F z : smooth_near (S n) F z -> smooth_near n F z.
Proof.
  unfold smooth_near. apply filter_imp. intros y [D _]. split; [intros; apply D; lia|].
  apply @ex_derive_continuous, D. lia.
Qed.

Lemma smooth_near_derive n F z k :
  smooth_near n F z -> (k < n)%nat -> is_derive (Derive_n F k) z (Derive_n F (S k) z).
Proof. intros [D _]%locally_singleton Hk. now apply Derive_correct, D. Qed.

(* If each of the functions h k is the derivative of the one before, they are those of F. *)
Lemma derivatives_known n F (h : nat -> R -> R) z :
  locally z (fun y => F y = h O y /\
    (forall k, (k < n)%nat -> is_derive (h k) y (h (S k) y)) /\ continuous (h n) y) ->
  smooth_near n F z /\ forall k, (k <= n)%nat -> Derive_n F k z = h k z.
Proof.
  set (good := fun y => _). intros near.
  assert (same : forall k y, (k <= n)%nat -> locally y good ->
    locally y (fun x => h k x = Derive_n F k x)).
  { induction k; intros y Hk H%locally_locally; revert H; apply filter_imp; intros x H;
      destruct (locally_singleton _ _ H) as (E & D & _); symmetry; [easy|].
    apply is_derive_unique, (is_derive_ext_loc (h k)); [apply IHk; [lia|easy]|now apply D]. }
  split; [|intros k Hk; symmetry; exact (locally_singleton _ _ (same k z Hk near))].
  generalize (locally_locally _ _ near). unfold smooth_near. apply filter_imp. intros y H.
  destruct (locally_singleton _ _ H) as (_ & D & C). split.
  - intros k Hk. apply (ex_derive_ext_loc (h k)); [apply same; [lia|easy]|eexists; now apply D].
  - apply (continuous_ext_loc _ (h n)); auto.
Qed.
