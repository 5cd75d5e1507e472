(* Differences of the field, and their limits when W and the state move together. *)
From ThresholdNet Require Export Proofs.Stability.

Section Field.
Variables (F f : R -> R) (alpha u beta : R) (N : nat).
Hypothesis C : is_C1 F f.
Let g := G F alpha u beta N.
Let z := local_field alpha u beta N.
Let Jac := J f alpha u beta N.

Definition gains V x W y : vector := fun i => beta * slope F f (z V x i) (z W y i).

(* The difference of two values of G, with no remainder. *)
Lemma secant V x W y i :
  (i < N)%nat ->
  g V x i - g W y i = mul N (linearised (gains V x W y) V) (fun j => x j - y j) i
                      + gains V x W y i * (mul N V y i - mul N W y i).
Proof.
  intros Hi. rewrite mul_linearised, mul_minus by easy. unfold g, G, gains. fold z.
  pose proof (slope_spec F f (z V x i) (z W y i)) as E. revert E.
  generalize (slope F f (z V x i) (z W y i)). unfold z, local_field. intros. lra.
Qed.

Section Along.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.

Lemma tends_field V W x p :
  matrix_tends l N V W -> vector_tends l N x p -> vector_tends l N (fun t => z (V t) (x t)) (z W p).
Proof.
  intros LV Lx i Hi. apply tends_plus, tends_mult; try apply tends_const. now apply tends_mul.
Qed.

Lemma tends_gain V W x p :
  matrix_tends l N V W -> vector_tends l N x p ->
  vector_tends l N (fun t i => beta * f (z (V t) (x t) i)) (fun i => beta * f (z W p i)).
Proof. intros LV Lx i Hi. limits. apply (tends_apply f); [apply C|now apply tends_field]. Qed.

Lemma tends_gains V V' W x x' p :
  matrix_tends l N V W -> matrix_tends l N V' W -> vector_tends l N x p -> vector_tends l N x' p ->
  vector_tends l N (fun t => gains (V t) (x t) (V' t) (x' t)) (fun i => beta * f (z W p i)).
Proof.
  intros LV LV' Lx Lx' i Hi. apply tends_mult; [limits|].
  apply tends_slope; auto; now apply tends_field.
Qed.

Lemma tends_linearised q q0 V W :
  vector_tends l N q q0 -> matrix_tends l N V W ->
  matrix_tends l N (fun t => linearised (q t) (V t)) (linearised q0 W).
Proof. intros Lq LV i j Hi Hj. apply tends_plus; [limits|apply tends_mult; auto]. Qed.

Lemma tends_J V W x p :
  matrix_tends l N V W -> vector_tends l N x p ->
  matrix_tends l N (fun t => Jac (V t) (x t)) (Jac W p).
Proof. intros LV Lx. exact (tends_linearised _ _ V W (tends_gain V W x p LV Lx) LV). Qed.

Lemma vector_still (p : vector) : vector_tends l N (fun _ => p) p.
Proof. intros i _. limits. Qed.

Lemma matrix_still (W : matrix) : matrix_tends l N (fun _ => W) W.
Proof. intros i j _ _. limits. Qed.

(* v is the velocity of the equilibrium p when W moves in the direction A. *)
Definition responds W p (A : matrix) (v : vector) :=
  equal N (mul N (Jac W p) v) (fun i => - (beta * f (z W p i) * mul N A p i)).

(* Difference quotients of equilibria solve linear systems that tend to a regular one. *)
Theorem quotients_tend V W x p (h : T -> R) A v :
  matrix_tends l N V W -> vector_tends l N x p -> regular N (Jac W p) ->
  l (fun t => equilibrium N (g (V t)) (x t)) -> equilibrium N (g W) p ->
  matrix_tends l N (fun t i j => (V t i j - W i j) / h t) A -> responds W p A v ->
  vector_tends l N (fun t i => (x t i - p i) / h t) v.
Proof.
  intros LV Lx reg X P LA resp. set (q := fun t => gains (V t) (x t) W p).
  assert (Lq : vector_tends l N q (fun i => beta * f (z W p i))).
  { apply (tends_gains V (fun _ => W) W x (fun _ => p)); auto using vector_still, matrix_still. }
  apply (solution_tends N (fun t => linearised (q t) (V t)) (Jac W p) _ v
           (fun t i => - (q t i * mul N (fun i j => (V t i j - W i j) / h t) p i))); auto.
  - exact (tends_linearised _ _ V W Lq LV).
  - intros i Hi. rewrite resp by easy. apply tends_opp, tends_mult; [now apply Lq|].
    exact (tends_mul N _ A (fun _ => p) p LA (vector_still p) i Hi).
  - revert X. apply filter_imp. intros t X i Hi. pose proof (secant (V t) (x t) W p i Hi) as E.
    rewrite X, P, <- mul_difference in E by easy. fold (q t) in E.
    rewrite (mul_ext N _ _ (fun j => / h t * (x t j - p j))), mul_scal
      by (intros j _; apply Rmult_comm).
    replace (mul N (fun i j => (V t i j - W i j) / h t) p i)
      with (/ h t * mul N (fun i j => V t i j - W i j) p i).
    + apply (Rmult_eq_compat_l (/ h t)) in E. lra.
    + unfold mul. rewrite <- Sum_scal. apply Sum_ext. intros. unfold Rdiv. ring.
Qed.

Theorem responses_tend V W x p A A0 v v0 :
  matrix_tends l N V W -> vector_tends l N x p -> matrix_tends l N A A0 -> regular N (Jac W p) ->
  l (fun t => responds (V t) (x t) (A t) (v t)) -> responds W p A0 v0 -> vector_tends l N v v0.
Proof.
  intros LV Lx LA reg each resp.
  apply (solution_tends N (fun t => Jac (V t) (x t)) (Jac W p) v v0
           (fun t i => - (beta * f (z (V t) (x t) i) * mul N (A t) (x t) i))); auto using tends_J.
  intros i Hi. rewrite resp by easy.
  apply tends_opp, tends_mult; [now apply (tends_gain V W x p)|now apply tends_mul].
Qed.

Lemma slower_persists V W x p :
  matrix_tends l N V W -> vector_tends l N x p -> slower N (Jac W p) 0 ->
  l (fun t => slower N (Jac (V t) (x t)) 0).
Proof.
  intros LV Lx (v & pos & slow).
  generalize (eventually_all N _ (fun i Hi =>
    tends_lt _ _ _ (tends_mul N _ _ _ v (tends_J V W x p LV Lx) (vector_still v) i Hi)
      (slow i Hi))).
  apply filter_imp. intros t B. now exists v.
Qed.

End Along.

Definition response W p A := the (responds W p A).

Lemma response_spec W p A : regular N (Jac W p) -> responds W p A (response W p A).
Proof.
  intros reg.
  destruct (regular_solves N _ (fun i => - (beta * f (z W p i) * mul N A p i)) reg) as [v resp].
  intros i Hi. rewrite <- resp by easy. apply mul_ext, the_spec; auto.
  intros w Hw. apply (regular_unique N _ _ _ reg). intros j Hj. now rewrite Hw, resp.
Qed.

End Field.
