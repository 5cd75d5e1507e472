(* The derivatives of the equations of two blocks, as formulas. Each is a derivative of F at the
   local field, times a factor that is affine in the state. *)
From ThresholdNet Require Export Statements.AppendixB Proofs.Letters.

(* How the local fields move in the direction v, and the derivative of that by the coupling. *)
Definition push beta eps (v : vector) i := beta * mul 2 (duo eps) v i.
Definition exchange beta (v : vector) i := push beta 1 v i - push beta 0 v i.

Ltac entries := unfold exchange, push, local_field, dot, mul, const; cbn [Sum duo two].

Lemma derive_on_line (g : R -> R) (z k l l' c c' d : R) : is_derive g z d ->
  is_derive (fun t => l + t * l' + (c + t * c') * g (z + t * k)) 0 (l' + c' * g z + c * k * d).
Proof.
  intros D. auto_derive; rewrite Rmult_0_l, Rplus_0_r; [now exists d|].
  rewrite (is_derive_unique (fun x : R => g x) _ _ D). ring.
Qed.

Section Directions.
Variables (F : R -> R) (alpha beta u eps : R) (i : nat).
Let z x := local_field alpha u beta 2 (duo eps) x i.
Let smooth x := smooth_near 3 F (z x).
Let equations := two_blocks F alpha beta.
Let g := equations u eps.
Let Z v := push beta eps v i.

Lemma along_form k (c l : vector -> R) (e : vector -> vector) x v c' l' d :
  (k < 3)%nat -> smooth x -> (forall y, smooth y -> e y i = l y + c y * Derive_n F k (z y)) ->
  (forall t, let y := fun j => x j + t * v j in c y = c x + t * c' /\ l y = l x + t * l') ->
  d = l' + c' * Derive_n F k (z x) + c x * Z v * Derive_n F (S k) (z x) ->
  is_derive (on_line e x v i) 0 d.
Proof.
  intros Hk Sm form affine ->.
  eapply is_derive_ext_loc, (derive_on_line _ _ _ (l x)), (smooth_near_derive 3); auto.
  assert (near : locally 0 (fun t => smooth_near 3 F (z x + t * Z v))).
  { apply (ex_derive_continuous (fun t => z x + t * Z v) 0); [now auto_derive|].
    rewrite Rmult_0_l, Rplus_0_r. now apply locally_locally. }
  revert near. apply filter_imp. intros t. destruct (affine t) as [<- <-].
  replace (z x + t * Z v) with (z (fun j => x j + t * v j)) by (unfold z, Z; entries; ring).
  intros H%form. now symmetry.
Qed.

Lemma first_derivative x v : smooth x ->
  is_derive (on_line g x v i) 0 (- v i + Derive_n F 1 (z x) * Z v).
Proof.
  intros Sm. apply (along_form 0 (fun _ => 1) (fun y => - y i) _ _ _ 0 (- v i)); auto;
    [intros; now rewrite Rmult_1_l|split; ring|ring].
Qed.

Lemma second_derivative x v h : smooth x ->
  is_derive (on_line (along v g) x h i) 0 (Derive_n F 2 (z x) * Z v * Z h).
Proof.
  intros Sm. apply (along_form 1 (fun _ => Z v) (fun _ => - v i) _ _ _ 0 0); auto;
    [|split; ring|ring].
  intros y Hy. rewrite Rmult_comm. now apply is_derive_unique, first_derivative.
Qed.

Lemma third_derivative x v h : smooth x ->
  is_derive (on_line (along v (along v g)) x h i) 0 (Derive_n F 3 (z x) * Z v ^ 2 * Z h).
Proof.
  intros Sm. apply (along_form 2 (fun _ => Z v ^ 2) (fun _ => 0) _ _ _ 0 0); auto;
    [|split; ring|ring].
  intros y Hy. eapply is_derive_unique, derive_to; [now apply second_derivative|ring].
Qed.

Lemma by_stimulus x : smooth x ->
  is_derive (fun p => equations p eps x i) u (alpha * Derive_n F 1 (z x)).
Proof.
  intros D%(fun Sm => smooth_near_derive 3 F _ 0 Sm ltac:(lia)).
  unfold equations, two_blocks, G, local_field. auto_derive; [eexists; exact D|].
  rewrite Rmult_1_r. reflexivity.
Qed.

Lemma by_coupling x : smooth x ->
  is_derive (fun p => equations u p x i) eps (exchange beta x i * Derive_n F 1 (z x)).
Proof.
  intros D%(fun Sm => smooth_near_derive 3 F _ 0 Sm ltac:(lia)).
  apply (is_derive_ext (fun p => - x i + F (z x + (p - eps) * exchange beta x i))).
  { intros p. unfold equations, two_blocks, G, z. do 2 f_equal. destruct i; entries; ring. }
  generalize (exchange beta x i). intros k.
  auto_derive; rewrite Rplus_opp_r, Rmult_0_l, Rplus_0_r; [eexists; exact D|].
  rewrite Rmult_1_l. reflexivity.
Qed.

Lemma mixed_stimulus x v : smooth x ->
  is_derive (on_line (by_parameter (fun p => equations p eps) u) x v i) 0
            (alpha * Derive_n F 2 (z x) * Z v).
Proof.
  intros Sm. apply (along_form 1 (fun _ => alpha) (fun _ => 0) _ _ _ 0 0); auto;
    [|split; ring|ring].
  intros y Hy. rewrite Rplus_0_l. now apply is_derive_unique, by_stimulus.
Qed.

Lemma mixed_coupling x v : smooth x ->
  is_derive (on_line (by_parameter (equations u) eps) x v i) 0
    (exchange beta v i * Derive_n F 1 (z x) + exchange beta x i * Derive_n F 2 (z x) * Z v).
Proof.
  intros Sm.
  apply (along_form 1 (fun y => exchange beta y i) (fun _ => 0) _ _ _ (exchange beta v i) 0); auto;
    [|split; entries; ring|ring].
  intros y Hy. rewrite Rplus_0_l. now apply is_derive_unique, by_coupling.
Qed.

End Directions.

Theorem app_b_derivatives_holds : app_b_derivatives.
Proof.
  intros F alpha beta u eps x v h i Hi Sm. cbv zeta. split.
  - eapply derive_to; [now apply first_derivative|]. unfold push, mul, J, eye.
    destruct i as [|[|i]]; [..|lia]; cbn [Sum duo two Nat.eqb]; ring.
  - repeat split; eexists; [apply second_derivative|apply third_derivative|apply by_stimulus|
      apply by_coupling|apply mixed_stimulus|apply mixed_coupling]; exact Sm.
Qed.
