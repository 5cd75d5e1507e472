(* Differential inequalities: finitely many functions cannot cross a barrier that
   turns them back.
   The proof looks at the first time of contact, and gives Gronwall's inequality. *)
From Coq Require Import List.
From ThresholdNet Require Export Proofs.Limits.

Lemma moves_smooth (x x' : R -> R) : (forall t, is_derive x t (x' t)) -> moves x x'.
Proof.
  intros D. split; [|auto]. apply (tends_apply x (fun t => t)), tends_at_right.
  eapply derive_continuous, D.
Qed.

(* For a formula in t. *)
Ltac smooth := apply moves_smooth; intros; auto_derive; [easy|try ring].

Lemma moves_const c : moves (fun _ => c) (fun _ => 0).
Proof. smooth. Qed.

Lemma moves_minus x x' y y' :
  moves x x' -> moves y y' -> moves (fun t => x t - y t) (fun t => x' t - y' t).
Proof. intros [A B] [C D]. split; [limits|]. intros t Ht. apply (is_derive_minus x y); auto. Qed.

Lemma moves_ext x x' y' : (forall t, 0 < t -> x' t = y' t) -> moves x x' -> moves x y'.
Proof. intros E [A B]. split; auto. intros t Ht. rewrite <- E; auto. Qed.

(* Held still before time 0, the function is continuous everywhere. *)
Lemma moves_continuous x x' t : moves x x' -> continuous (fun s => x (Rmax 0 s)) t.
Proof.
  intros [start later]. destruct (Rlt_dec 0 t).
  - apply (continuous_ext_loc _ x); [|eapply derive_continuous; eauto].
    apply (filter_imp (fun s => 0 < s)); [intros; f_equal; cases|now apply open_gt].
  - apply (tends_iff (l := locally t)). intros e He. rewrite tends_iff in start.
    destruct (proj1 (at_right_iff _) (start e He)) as (r & Hr & near).
    apply (filter_imp (fun s => s < r)); [|apply open_lt; lra].
    intros s Hs. rewrite (Rmax_left 0 t) by lra. destruct (Rlt_dec 0 s).
    + rewrite Rmax_right by lra. apply near. lra.
    + rewrite Rmax_left by lra. clear - He. cases.
Qed.

Lemma moves_bounded x x' T : moves x x' -> exists M, forall t, 0 <= t <= T -> Rabs (x t) <= M.
Proof.
  intros X. destruct (extreme_value (fun s => Rabs (x (Rmax 0 s))) 0 (Rabs T)) as (y & _ & top).
  - intros. eapply continuous_Rabs_comp, moves_continuous, X.
  - apply Rabs_pos.
  - exists (Rabs (x (Rmax 0 y))). intros t Ht. rewrite <- (Rmax_right 0 t) by lra.
    apply top. clear top. cases.
Qed.

Lemma real_induction (P : R -> Prop) T :
  (forall t, 0 <= t <= T -> (forall s, 0 <= s < t -> P s) -> locally t P) ->
  forall t, 0 <= t <= T -> P t.
Proof.
  intros step t Ht. set (A := fun r => r <= T /\ forall s, 0 <= s < r -> P s).
  assert (A0 : A 0) by (split; intros; lra).
  destruct (completeness A) as (r & above & least); [exists T; now intros ? []|eauto|].
  assert (Hr : 0 <= r <= T) by (split; [auto|apply least; now intros ? []]).
  assert (before : forall s, 0 <= s < r -> P s).
  { intros s Hs. apply NNPP. intros no. enough (r <= s) by lra.
    apply least. intros r' [_ B]. apply Rnot_lt_le. intros lt. apply no, B. lra. }
  destruct (step r Hr before) as [d near]. pose proof (cond_pos d).
  assert (beyond : forall s, 0 <= s < r + d -> P s).
  { intros s Hs. destruct (Rlt_dec s r); [apply before; lra|].
    apply near. change (Rabs (s - r) < d). cases. }
  assert (Rmin T (r + d) <= r) by (apply above; split; [|intros; apply beyond]; cases).
  apply beyond. cases.
Qed.

(* A function that is negative before t has not passed 0 at t, and cannot reach 0 while falling. *)
Lemma first_touch (x : R -> R) t d :
  0 < t -> is_derive x t d -> (forall s, 0 <= s < t -> x s < 0) -> x t <= 0 /\ (x t = 0 -> 0 <= d).
Proof.
  intros Ht D before.
  assert (earlier : forall P, within (fun s => s <> t) (locally t) P -> exists s, 0 <= s < t /\
    P s).
  { intros P (r & Hr & near)%within_iff. exists (Rmax 0 (t - r / 2)). split; [|apply near]; cases. }
  split; [|intros zero]; apply Rnot_lt_le; intros wrong.
  - pose proof (tends_apply x _ t (derive_continuous _ _ _ D) (tends_within (fun s => s <> t) t))
      as L.
    destruct (earlier _ (tends_gt _ _ _ L wrong)) as (s & Hs & pos). specialize (before s Hs). lra.
  - apply derive_iff in D. destruct (earlier _ (tends_lt _ _ _ D wrong)) as (s & Hs & falling).
    specialize (before s Hs). rewrite zero in falling.
    assert (x s = (x s - 0) / (s - t) * (s - t)) by (field; lra). nra.
Qed.

Definition finite {I} (P : I -> Prop) := exists all, forall i, P i <-> In i all.

Lemma finite_below n : finite (fun i => (i < n)%nat).
Proof. exists (seq 0 n). intros i. rewrite in_seq. lia. Qed.

Lemma finite_pairs {I K} (P : I -> Prop) (Q : K -> Prop) :
  finite P -> finite Q -> finite (fun p => P (fst p) /\ Q (snd p)).
Proof. intros [a A] [b B]. exists (list_prod a b). intros [i k]. now rewrite in_prod_iff, A, B. Qed.

Lemma finite_bool : finite (fun _ : bool => True).
Proof. exists (true :: false :: nil). intros []; simpl; tauto. Qed.

Lemma locally_finite {I} (P : I -> Prop) (Q : I -> R -> Prop) (t : R) :
  finite P -> (forall i, P i -> locally t (Q i)) -> locally t (fun s => forall i, P i -> Q i s).
Proof.
  intros [all A] L. apply (filter_imp (fun s => forall i, In i all -> Q i s)); [firstorder|].
  assert (L' : forall i, In i all -> locally t (Q i)) by firstorder. clear A L.
  induction all as [|k all IH]; [now apply filter_forall|].
  generalize (filter_and _ _ (L' k (in_eq _ _)) (IH (fun i Hi => L' i (in_cons _ _ _ Hi)))).
  apply filter_imp. intros s [Qk rest] i [<-|]; auto.
Qed.

Section Family.
Context {I : Type} (P : I -> Prop) (fin : finite P).

(* All start negative, and whichever first reaches 0 is falling there. So none does. *)
Theorem barrier (e e' : I -> R -> R) T :
  (forall i, P i -> moves (e i) (e' i)) -> (forall i, P i -> e i 0 < 0) ->
  (forall t i, 0 < t <= T -> P i -> (forall j, P j -> e j t <= 0) -> e i t = 0 -> e' i t < 0) ->
  forall t i, 0 <= t <= T -> P i -> e i t < 0.
Proof.
  intros M start turn t i Ht. rewrite <- (Rmax_right 0 t) by lra. revert t Ht i.
  apply (real_induction (fun t => forall i, P i -> e i (Rmax 0 t) < 0)). intros t Ht before.
  apply (locally_finite P (fun i s => e i (Rmax 0 s) < 0)); [easy|]. intros i Pi.
  apply (tends_lt _ _ _ (moves_continuous _ _ t (M i Pi))). rewrite Rmax_right by lra.
  destruct (Req_dec t 0) as [->|]; auto.
  assert (touch : forall j, P j -> e j t <= 0 /\ (e j t = 0 -> 0 <= e' j t)).
  { intros j Pj. apply first_touch; [lra|apply M; auto; lra|].
    intros s Hs. rewrite <- (Rmax_right 0 s) by lra. auto. }
  destruct (touch i Pi) as [[|zero] rising]; auto. specialize (rising zero).
  enough (e' i t < 0) by lra. apply turn; auto; [lra|apply touch].
Qed.

(* Gronwall's inequality for a maximum: if the largest grows at most linearly, none
   turns positive. *)
Theorem gronwall (e e' : I -> R -> R) K T :
  (forall i, P i -> moves (e i) (e' i)) -> (forall i, P i -> e i 0 <= 0) ->
  (forall t i d, 0 < t <= T -> P i -> 0 < d -> (forall j, P j -> e j t <= d) -> e i t = d ->
     e' i t <= K * d) ->
  forall t i, 0 <= t <= T -> P i -> e i t <= 0.
Proof.
  intros M start slow t i Ht Pi. apply Rnot_lt_le. intros pos.
  pose proof (exp_pos ((K + 1) * t)). set (d := e i t / exp ((K + 1) * t)).
  assert (Hd : 0 < d) by now apply Rdiv_lt_0_compat.
  enough (lt : e i t - d * exp ((K + 1) * t) < 0) by (unfold d in lt; field_simplify in lt; lra).
  apply (barrier (fun i s => e i s - d * exp ((K + 1) * s))
                 (fun i s => e' i s - (K + 1) * (d * exp ((K + 1) * s))) T); auto.
  - intros j Pj. apply moves_minus; [auto|smooth].
  - intros j Pj. rewrite Rmult_0_r, exp_0. specialize (start j Pj). lra.
  - intros s j Hs Pj all touch. pose proof (exp_pos ((K + 1) * s)).
    enough (e' j s <= K * (d * exp ((K + 1) * s))) by nra.
    apply slow; auto; try nra. intros k Pk. specialize (all k Pk). lra.
Qed.

(* Each e i relaxes to a force that is at most q times the largest of them, plus b.
   Then all stay below the solution rho of the matching scalar equation. *)
Theorem relaxation (e force : I -> R -> R) (rho b : R -> R) q :
  (forall i, P i -> moves (e i) (fun t => - e i t + force i t)) ->
  moves rho (fun t => - rho t + q * rho t + b t) -> (forall i, P i -> e i 0 <= rho 0) ->
  (forall t i, 0 < t -> P i -> rho t < e i t -> (forall j, P j -> e j t <= e i t) ->
     force i t <= q * e i t + b t) ->
  forall t i, 0 <= t -> P i -> e i t <= rho t.
Proof.
  intros M Mrho start bound t i Ht Pi. apply Rminus_le.
  apply (gronwall (fun i s => e i s - rho s)
           (fun i s => - e i s + force i s - (- rho s + q * rho s + b s)) (q - 1) t); auto; try lra.
  - intros j Pj. apply moves_minus; auto.
  - intros j Pj. apply Rle_minus; auto.
  - intros s j d Hs Pj Hd all <-. enough (force j s <= q * e j s + b s) by lra.
    apply bound; auto; try lra. intros k Pk. specialize (all k Pk). lra.
Qed.

End Family.

(* The barrier on both sides of a vector. *)
Theorem corridor n (x x' w w' : R -> vector) :
  (forall i, (i < n)%nat -> moves (fun t => x t i) (fun t => x' t i)) ->
  (forall i, (i < n)%nat -> moves (fun t => w t i) (fun t => w' t i)) ->
  (forall i, (i < n)%nat -> Rabs (x 0 i) < w 0 i) ->
  (forall t i, 0 < t -> (i < n)%nat -> (forall j, (j < n)%nat -> Rabs (x t j) <= w t j) ->
     (x t i = w t i -> x' t i < w' t i) /\ (x t i = - w t i -> - w' t i < x' t i)) ->
  forall t i, 0 <= t -> (i < n)%nat -> Rabs (x t i) < w t i.
Proof.
  intros X Wd start turn t i Ht Hi.
  set (side := fun (x w : R -> vector) (p : bool * nat) t =>
         (if fst p then x t (snd p) else 0 - x t (snd p)) - w t (snd p)).
  enough (both : forall b, side x w (b, i) t < 0).
  { generalize (both true) (both false). unfold side. simpl. intros. cases. }
  intros b. apply (barrier _ (finite_pairs _ _ finite_bool (finite_below n)) _ (side x' w') t);
    try (simpl; auto; lra); unfold side.
  - intros [[] j] [_ Hj]; simpl in *; repeat apply moves_minus; auto using moves_const.
  - intros [[] j] [_ Hj]; simpl in *; specialize (start j Hj); cases.
  - intros s [c j] Hs [_ Hj] all touch. destruct (turn s j) as [top bottom]; [lra|easy| |].
    + intros k Hk. generalize (all (true, k) (conj I Hk)) (all (false, k) (conj I Hk)).
      simpl. clear. intros. cases.
    + destruct c; simpl in *; lra.
Qed.

(* The same bound as relaxation, on the maximum norm of a vector. *)
Theorem relaxation_norm n (e force : R -> vector) (rho b : R -> R) q :
  (forall i, (i < n)%nat -> moves (fun t => e t i) (fun t => - e t i + force t i)) ->
  moves rho (fun t => - rho t + q * rho t + b t) -> size n (e 0) <= rho 0 ->
  (forall t, 0 <= t -> 0 <= rho t) ->
  (forall t i, 0 < t -> (i < n)%nat -> Rabs (force t i) <= q * size n (e t) + b t) ->
  forall t, 0 <= t -> size n (e t) <= rho t.
Proof.
  intros M Mrho start pos bound t Ht. apply Max_le; auto. intros i Hi.
  set (side := fun (x : R -> vector) (p : bool * nat) t =>
         if fst p then x t (snd p) else 0 - x t (snd p)).
  enough (both : forall c, side e (c, i) t <= rho t).
  { generalize (both true) (both false). unfold side. simpl. intros. cases. }
  intros c.
  apply (relaxation _ (finite_pairs _ _ finite_bool (finite_below n)) _ (side force) rho b q);
    try (simpl; auto; fail); unfold side.
  - intros [[] j] [_ Hj]; simpl in *; auto.
    eapply moves_ext; [|apply moves_minus; [apply moves_const|apply M, Hj]]. intros. simpl. ring.
  - intros [[] j] [_ Hj]; simpl in *; pose proof (size_ge n (e 0) j Hj); cases.
  - intros s [d j] Hs [_ Hj] above all. simpl in *. specialize (bound s j Hs Hj).
    specialize (pos s ltac:(lra)).
    replace (if d then e s j else 0 - e s j) with (size n (e s)); [destruct d; cases|].
    apply Rle_antisym; [|pose proof (size_ge n (e s) j Hj); clear bound; destruct d; cases].
    apply Max_le; [lra|]. intros k Hk.
    generalize (all (true, k) (conj I Hk)) (all (false, k) (conj I Hk)). simpl. clear. intros.
    cases.
Qed.
