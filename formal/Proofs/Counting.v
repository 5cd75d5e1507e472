(* There are r ^ m assignments. *)
From ThresholdNet Require Export Model.Network Proofs.Sums.

Definition agree m (sigma tau : nat -> nat) := forall a, (a < m)%nat -> sigma a = tau a.

(* The m digits of k in base r. *)
Fixpoint digits (r m k : nat) : nat -> nat :=
  match m with
  | O => fun _ => O
  | S m => fun a => if Nat.eqb a m then (k mod r)%nat else digits r m (k / r) a
  end.

Lemma division r m k :
  (k < r ^ S m -> k = r * (k / r) + k mod r /\ k mod r < r /\ k / r < r ^ m)%nat.
Proof.
  simpl. intros Hk. assert (Hr : r <> O) by lia.
  generalize (Nat.div_mod k r Hr) (Nat.mod_upper_bound k r Hr). nia.
Qed.

Lemma digits_assignment r m : forall k, (k < r ^ m)%nat -> assignment m r (digits r m k).
Proof.
  induction m; intros k Hk a Ha; [lia|]. apply division in Hk. simpl.
  destruct (Nat.eqb_spec a m); [easy|apply IHm; lia].
Qed.

Lemma digits_injective r m :
  forall k l, (k < r ^ m)%nat -> (l < r ^ m)%nat -> agree m (digits r m k) (digits r m l) -> k = l.
Proof.
  induction m; intros k l Hk Hl E; [simpl in *; lia|]. apply division in Hk, Hl.
  assert (last := E m (le_n _)). simpl in last. rewrite Nat.eqb_refl in last.
  enough (k / r = l / r)%nat by (destruct Hk, Hl; congruence).
  apply IHm; try easy. intros a Ha. specialize (E a ltac:(lia)). simpl in E.
  destruct (Nat.eqb_spec a m); [lia|easy].
Qed.

Lemma digits_surjective r m sigma :
  assignment m r sigma -> exists k, (k < r ^ m)%nat /\ agree m sigma (digits r m k).
Proof.
  induction m; intros A; [exists O; split; [simpl|intros a Ha]; lia|].
  destruct IHm as (k & Hk & E); [intros a Ha; auto|]. assert (last := A m (le_n _)).
  exists (r * k + sigma m)%nat. split; [simpl; nia|]. intros a Ha. simpl.
  rewrite <- (Nat.mod_unique _ r k (sigma m)), <- (Nat.div_unique _ r k (sigma m)) by easy.
  destruct (Nat.eqb_spec a m) as [->|]; [easy|apply E; lia].
Qed.

(* If each assignment has a vector that tells which assignment it was, there are r ^ m vectors. *)
Theorem count_assignments r m n (P : vector -> Prop) (Q : (nat -> nat) -> vector -> Prop) :
  (forall sigma, assignment m r sigma -> exists x, P x /\ Q sigma x) ->
  (forall sigma tau x y, assignment m r sigma -> assignment m r tau -> Q sigma x -> Q tau y ->
     equal n x y -> agree m sigma tau) ->
  at_least (r ^ m) n P.
Proof.
  intros each tells.
  destruct (finite_choice (const 0) _ _ (fun k Hk => each _ (digits_assignment r m k Hk))) as [x X].
  exists x. split; [apply X|]. intros k l Hk Hl E. apply (digits_injective r m); auto.
  apply (tells _ _ (x k) (x l)); auto using digits_assignment; now apply X.
Qed.
