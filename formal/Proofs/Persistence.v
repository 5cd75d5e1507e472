(* Product states continue to weak coupling, all at once, with every gain below 1. *)
From ThresholdNet Require Export Proofs.Smoothness Proofs.Counting.

Lemma C1_before_continuous e1 g g' e :
  C1_before e1 g g' -> 0 <= e < e1 -> tends (towards e) g (g e).
Proof.
  intros C He. destruct (C e He) as [D _].
  apply (tends_ext (fun t => g e + (g t - g e) / (t - e) * (t - e))).
  - apply within_iff. exists 1. split; [lra|]. intros t _ [_ other]. field. lra.
  - apply (tends_to _ (g e + g' e * (e - e))); [|ring].
    apply tends_plus, tends_mult, tends_minus; try apply tends_const; [easy|apply tends_within].
Qed.

Lemma towards_zero_proper : ProperFilter (towards 0).
Proof.
  constructor; [|apply towards_filter]. intros P (r & Hr & near)%within_iff.
  exists (r / 2). apply near; cases.
Qed.

(* What holds at 0 and just after holds on every short enough interval [0, e0). *)
Lemma initial_interval (P : R -> Prop) :
  P 0 -> towards 0 P -> at_right 0 (fun e0 => forall eps, 0 <= eps < e0 -> P eps).
Proof.
  intros P0 (r & Hr & near)%within_iff. apply at_right_iff. exists r. split; auto.
  intros e0 He0 eps Heps.
  destruct (Req_dec eps 0) as [->|]; auto. apply near; cases.
Qed.

Section Weak.
Variables (F f : R -> R) (alpha u beta : R) (r : nat) (s : vector) (m : nat) (e1 : R).
Variables (B B' : R -> matrix).
Hypotheses (C : is_C1 F f) (states : stable_states F f alpha u beta r s).
Hypotheses (family : weak_family m e1 B B').
Let g eps := G F alpha u beta m (B eps).
Let gain eps y a := beta * f (local_field alpha u beta m (B eps) y a).

Lemma family_continuous e : 0 <= e < e1 -> matrix_tends (towards e) m B (B e).
Proof.
  intros He a b Ha Hb. apply (C1_before_continuous e1 (fun t => B t a b) (fun t => B' t a b)); auto.
  now apply family.
Qed.

Lemma family_derivative e :
  0 <= e < e1 -> matrix_tends (towards e) m (fun t a b => (B t a b - B e a b) / (t - e)) (B' e) /\
                 matrix_tends (towards e) m B' (B' e).
Proof.
  intros He. split; intros a b Ha Hb; now apply (proj2 (proj2 (proj2 family)) a b Ha Hb e He).
Qed.

Lemma zero_inside : 0 <= 0 < e1.
Proof. split; [lra|apply family]. Qed.

Lemma uncoupled y a : (a < m)%nat -> mul m (B 0) y a = y a.
Proof. intros Ha. rewrite (mul_same m _ eye), mul_eye; auto. apply family. Qed.

Section Product.
Variables (sigma : nat -> nat) (p : vector).
Hypotheses (A : assignment m r sigma) (Hp : equal m p (lift sigma s)).

Lemma product_field a :
  (a < m)%nat -> local_field alpha u beta m (B 0) p a = alpha * u + beta * s (sigma a).
Proof. intros Ha. unfold local_field. now rewrite uncoupled, Hp. Qed.

Lemma product_gain a : (a < m)%nat -> gain 0 p a < 1.
Proof. intros Ha. unfold gain. rewrite product_field by easy. apply states. auto. Qed.

Lemma product_equilibrium : equilibrium m (g 0) p.
Proof. intros a Ha. unfold g, G. rewrite product_field, Hp by easy. apply states. auto. Qed.

Lemma product_regular : regular m (J f alpha u beta m (B 0) p).
Proof.
  intros v Z a Ha. specialize (Z a Ha). rewrite mul_J, uncoupled in Z by easy.
  generalize (product_gain a Ha). unfold gain, const in *. nra.
Qed.

End Product.

Definition continues rho e0 p :=
  exists y y', branch m g e0 p y y' /\
  forall eps, 0 <= eps < e0 ->
    (forall a, (a < m)%nat -> gain eps (y eps) a < 1) /\
    only_equilibrium_near m (g eps) p rho (y eps).

Lemma continues_ext rho e0 p p' : equal m p' p -> continues rho e0 p -> continues rho e0 p'.
Proof.
  intros E (y & y' & (start & rest) & each). exists y, y'. split.
  - split; auto. intros a Ha. now rewrite start, E.
  - intros eps (damped & P & near & only)%each.
    assert (D : forall x, distance m x p' = distance m x p) by (intros; now apply distance_ext).
    repeat split; auto; [now rewrite D|]. intros x. rewrite D. apply only.
Qed.

Lemma continuation_branch p delta rho K X e0 :
  continuation F f alpha u beta m (B 0) p delta rho K X -> equilibrium m (g 0) p -> e0 <= e1 ->
  (forall eps, 0 <= eps < e0 -> gap m m (B eps) (B 0) < delta) ->
  branch m g e0 p (fun eps => X (B eps))
    (fun eps => response f alpha u beta m (B eps) (X (B eps)) (B' eps)).
Proof.
  intros cont P short inside. split; [|split].
  - intros a Ha. symmetry.
    now apply (continuation_start F f alpha u beta m (B 0) p P delta rho K X).
  - intros eps Heps. apply cont. auto.
  - intros a Ha e He. assert (He1 : 0 <= e < e1) by lra.
    destruct (family_derivative e He1) as [D L]. split.
    + exact (continuation_derivative F f alpha u beta m C _ _ _ _ _ X cont B (B e) (inside e He)
               (family_continuous e He1) _ _ D a Ha).
    + exact (derivative_continuous F f alpha u beta m C _ _ _ _ _ X cont B (B e) (inside e He)
               (family_continuous e He1) _ _ L a Ha).
Qed.

Lemma product_continues sigma :
  assignment m r sigma -> at_right 0
    (fun rho => at_right 0 (fun e0 => continues rho e0 (lift sigma s))).
Proof.
  intros A. set (p := lift sigma s). assert (P := product_equilibrium sigma p A ltac:(easy)).
  destruct (continuation_exists F f alpha u beta m C (B 0) p P) as (delta & rho0 & K & X & cont);
    [now apply (product_regular sigma)|].
  pose proof (continuation_start _ _ _ _ _ _ _ _ P _ _ _ _ cont) as start.
  assert (start' : equal m (X (B 0)) p) by (intros a Ha; now rewrite start).
  pose proof (family_continuous 0 zero_inside) as LB.
  pose proof (centre_inside _ _ _ _ _ _ _ _ _ _ _ _ cont) as centre.
  pose proof (continuation_continuous _ _ _ _ _ _ _ _ _ _ _ _ cont B (B 0) centre LB) as LX.
  apply at_right_iff. exists rho0. split; [apply cont|]. intros rho Hrho.
  assert (good : at_right 0 (fun e0 => forall eps, 0 <= eps < e0 ->
            gap m m (B eps) (B 0) < delta /\ distance m (X (B eps)) (X (B 0)) < rho /\
            forall a, (a < m)%nat -> gain eps (X (B eps)) a < 1)).
  { apply initial_interval; [rewrite distance_refl; repeat split; try easy;
      now apply (product_gain sigma)|].
    apply filter_and; [exact (stays_inside m (B 0) delta B (B 0) centre LB)|].
    apply filter_and; [now apply (tends_lt _ 0); [apply tends_distance|]|]. apply eventually_all.
    intros a Ha.
    apply (tends_lt _ _ _ (tends_gain F f alpha u beta m C _ _ _ _ LB LX a Ha)).
    now apply (product_gain sigma). }
  generalize (filter_and _ _ good (tends_lt _ _ _ tends_at_right (proj1 family))). apply filter_imp.
  intros e0 [each short]. eexists _, _. split.
  - apply (continuation_branch p delta rho0 K X); auto; [lra|apply each].
  - intros eps (inside & near & damped)%each. split; auto.
    destruct (proj2 (proj2 cont) _ inside) as ((Y & _ & only) & _). repeat split; auto.
    + now rewrite (distance_ext m _ p (X (B eps)) (X (B 0))).
    + intros y Y' Hy. apply only; auto. lra.
Qed.

Definition separated rho :=
  forall j, (j < r)%nat -> forall k, (k < r)%nat -> Rabs (s j - s k) < 2 * rho -> j = k.

Lemma states_separated : at_right 0 separated.
Proof.
  apply eventually_all. intros j Hj. apply eventually_all. intros k Hk.
  destruct (Req_dec (s j) (s k)) as [E|other]; [apply filter_forall; intros; now apply states|].
  apply at_right_iff. exists (Rabs (s j - s k) / 2). split; [cases|intros; lra].
Qed.

Lemma separated_tells rho sigma tau y y' :
  separated rho -> assignment m r sigma -> assignment m r tau ->
  distance m y (lift sigma s) < rho -> distance m y' (lift tau s) < rho -> equal m y y' ->
  agree m sigma tau.
Proof.
  intros apart A A' near near' E a Ha. apply apart; auto.
  generalize (distance_ge m y (lift sigma s) a Ha) (distance_ge m y' (lift tau s) a Ha) (E a Ha).
  revert near near'. generalize (distance m y (lift sigma s)) (distance m y' (lift tau s)).
  unfold lift. intros. cases.
Qed.

Theorem all_continue :
  exists e0 rho, 0 < e0 <= e1 /\ 0 < rho /\ separated rho /\
  forall sigma, assignment m r sigma -> continues rho e0 (lift sigma s).
Proof.
  destruct (at_right_witness _ (filter_and _ _ states_separated
    (eventually_all _ _ (fun k Hk => product_continues _ (digits_assignment r m k Hk)))))
      as (rho & Hrho & apart & each).
  destruct (at_right_witness _ (filter_and _ _ (tends_lt _ _ _ tends_at_right (proj1 family))
    (eventually_all _ _ each))) as (e0 & He0 & short & all).
  exists e0, rho. repeat split; auto; [lra|]. intros sigma (k & Hk & E)%digits_surjective.
  apply continues_ext with (2 := all k Hk). intros a Ha. unfold lift. now rewrite E.
Qed.

Theorem displacement sigma e0 y y' a :
  assignment m r sigma -> 0 < e0 -> branch m g e0 (lift sigma s) y y' -> (a < m)%nat ->
  let q := beta * f (alpha * u + beta * s (sigma a)) in
  y' 0 a = q / (1 - q) * mul m (B' 0) (lift sigma s) a.
Proof.
  intros A He0 (start & Y & smooth) Ha. assert (H0 : 0 <= 0 < e0) by lra.
  apply (@tends_unique _ _ towards_zero_proper (fun t => (y t a - y 0 a) / (t - 0)));
    [now apply (smooth a Ha 0)|].
  revert a Ha. apply (quotients_tend F f alpha u beta m C B (B 0) y (y 0) (fun t => t - 0) (B' 0)).
  - apply family_continuous, zero_inside.
  - intros a Ha. exact (C1_before_continuous _ _ _ 0 (smooth a Ha) H0).
  - now apply (product_regular sigma).
  - apply within_iff. exists e0. split; auto. intros t near Ht. apply Y. cases.
  - now apply Y.
  - apply family_derivative, zero_inside.
  - intros a Ha. rewrite mul_J, uncoupled, (product_field sigma), (mul_ext m _ _ _ a start) by easy.
    destruct (proj1 states (sigma a) (A a Ha)). field. lra.
Qed.

End Weak.
