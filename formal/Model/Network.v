(* The paper's model, its partitions, and weak coupling between blocks. *)
From ThresholdNet Require Export Model.Dynamics.

(* All that the proofs ask of a distribution function. *)
Definition cdf (F : R -> R) := (forall z, 0 <= F z <= 1) /\ forall a b, a <= b -> F a <= F b.

(* The standing assumptions of Section 2. *)
Definition network (F : R -> R) (beta : R) (N : nat) (W : matrix) :=
  cdf F /\ 0 <= beta /\ stochastic N W.

Definition local_field (alpha u beta : R) (N : nat) (W : matrix) (x : vector) : vector :=
  fun i => alpha * u + beta * mul N W x i.

(* The network equation is dx/dt = G x. With B for W it is the quotient equation. *)
Definition G (F : R -> R) (alpha u beta : R) (N : nat) (W : matrix) (x : vector) : vector :=
  fun i => - x i + F (local_field alpha u beta N W x i).

(* The Jacobian of G at x, for the density f. *)
Definition J (f : R -> R) (alpha u beta : R) (N : nat) (W : matrix) (x : vector) : matrix :=
  fun i j => - eye i j + beta * f (local_field alpha u beta N W x i) * W i j.

(* Kaye's scalar equation is ds/dt = kaye s. *)
Definition kaye (F : R -> R) (alpha u beta s : R) := - s + F (alpha * u + beta * s).

(* Node i lies in block c i. There are m blocks, and none is empty. *)
Definition partition (N m : nat) (c : nat -> nat) :=
  (forall i, (i < N)%nat -> (c i < m)%nat) /\
  (forall a, (a < m)%nat -> exists i, (i < N)%nat /\ c i = a).

(* The paper's H. *)
Definition indicator (c : nat -> nat) : matrix := fun i a => eye (c i) a.

(* H y *)
Definition lift (c : nat -> nat) (y : vector) : vector := fun i => y (c i).

(* The total weight that node i receives from block b. *)
Definition input (N : nat) (W : matrix) (c : nat -> nat) : matrix :=
  fun i b => Sum N (fun j => if Nat.eqb (c j) b then W i j else 0).

Definition equitable (N m : nat) (W : matrix) (c : nat -> nat) :=
  forall i k b, (i < N)%nat -> (k < N)%nat -> (b < m)%nat -> c i = c k ->
    input N W c i b = input N W c k b.

(* W H = H B *)
Definition quotient (N m : nat) (W : matrix) (c : nat -> nat) (B : matrix) :=
  same N m (product N W (indicator c)) (product m (indicator c) B).

(* s 0, ..., s (r - 1) are distinct, hyperbolic and stable equilibria of Kaye's equation. *)
Definition stable_states (F f : R -> R) (alpha u beta : R) (r : nat) (s : vector) :=
  (forall j, (j < r)%nat ->
     kaye F alpha u beta (s j) = 0 /\ beta * f (alpha * u + beta * s j) < 1) /\
  (forall j k, (j < r)%nat -> (k < r)%nat -> s j = s k -> j = k).

(* sigma gives each of m blocks one of r states. The product state is then lift sigma s. *)
Definition assignment (m r : nat) (sigma : nat -> nat) :=
  forall a, (a < m)%nat -> (sigma a < r)%nat.

(* A C1 family of stochastic matrices on [0, e1), with B 0 = I. The paper's L is B' 0. *)
Definition weak_family (m : nat) (e1 : R) (B B' : R -> matrix) :=
  0 < e1 /\ same m m (B 0) eye /\ (forall eps, 0 <= eps < e1 -> stochastic m (B eps)) /\
  forall a b, (a < m)%nat -> (b < m)%nat -> C1_before e1 (fun t => B t a b) (fun t => B' t a b).

(* On [0, e0), y is a C1 curve of equilibria of g eps that starts at y0. Its derivative is y'. *)
Definition branch (m : nat) (g : R -> vector -> vector) (e0 : R) y0 (y y' : R -> vector) :=
  equal m (y 0) y0 /\ (forall eps, 0 <= eps < e0 -> equilibrium m (g eps) (y eps)) /\
  forall a, (a < m)%nat -> C1_before e0 (fun t => y t a) (fun t => y' t a).
