(* Vectors and matrices of any size. Indices start at 0, and entries past the size mean nothing. *)
From Coq Require Export Reals.
From Coquelicot Require Export Coquelicot.
Open Scope R_scope.

Definition vector := nat -> R.

Definition matrix := nat -> nat -> R.

(* v 0 + ... + v (n - 1) *)
Fixpoint Sum (n : nat) (v : vector) : R :=
  match n with O => 0 | S k => Sum k v + v k end.

(* The largest of 0, v 0, ..., v (n - 1). *)
Fixpoint Max (n : nat) (v : vector) : R :=
  match n with O => 0 | S k => Rmax (Max k v) (v k) end.

Definition equal (n : nat) (x y : vector) := forall i, (i < n)%nat -> x i = y i.

Definition below (n : nat) (x y : vector) := forall i, (i < n)%nat -> x i <= y i.

(* s times the vector of ones. *)
Definition const (s : R) : vector := fun _ => s.

Definition box (n : nat) (lo hi x : vector) := forall i, (i < n)%nat -> lo i <= x i <= hi i.

Definition cube (n : nat) := box n (const 0) (const 1).

(* The distance in the maximum norm. *)
Definition distance (n : nat) (x y : vector) := Max n (fun i => Rabs (x i - y i)).

(* The largest entry less the smallest. *)
Definition span (n : nat) (x : vector) := Max n (fun i => Max n (fun j => x i - x j)).

Definition eye : matrix := fun i j => if Nat.eqb i j then 1 else 0.

Definition transpose (A : matrix) : matrix := fun i j => A j i.

(* A x, where A has n columns. *)
Definition mul (n : nat) (A : matrix) (x : vector) : vector :=
  fun i => Sum n (fun j => A i j * x j).

(* A B, where A has n columns. *)
Definition product (n : nat) (A B : matrix) : matrix :=
  fun i k => Sum n (fun j => A i j * B j k).

Definition same (n m : nat) (A B : matrix) :=
  forall i j, (i < n)%nat -> (j < m)%nat -> A i j = B i j.

(* The maximum norm of A - B, with n rows and m columns: the largest absolute row sum. *)
Definition gap (n m : nat) (A B : matrix) :=
  Max n (fun i => Sum m (fun j => Rabs (A i j - B i j))).

Definition nonnegative (n : nat) (W : matrix) :=
  forall i j, (i < n)%nat -> (j < n)%nat -> 0 <= W i j.

Definition stochastic (n : nat) (W : matrix) :=
  nonnegative n W /\ forall i, (i < n)%nat -> Sum n (W i) = 1.

(* A chain of positive entries leads from i to j. *)
Inductive reaches (n : nat) (W : matrix) (i : nat) : nat -> Prop :=
  | reaches_itself : reaches n W i i
  | reaches_further j k : reaches n W i j -> (k < n)%nat -> 0 < W j k -> reaches n W i k.

Definition irreducible (n : nat) (W : matrix) :=
  forall i j, (i < n)%nat -> (j < n)%nat -> reaches n W i j.

Definition kernel (n : nat) (A : matrix) (v : vector) := equal n (mul n A v) (const 0).

(* A (p + i q) = (re + i im) (p + i q), and p + i q is not zero. *)
Definition eigenpair (n : nat) (A : matrix) (re im : R) (p q : vector) :=
  (exists i, (i < n)%nat /\ (p i <> 0 \/ q i <> 0)) /\
  equal n (mul n A p) (fun i => re * p i - im * q i) /\
  equal n (mul n A q) (fun i => im * p i + re * q i).

Definition eigenvalue (n : nat) (A : matrix) (re im : R) := exists p q, eigenpair n A re im p q.

Definition hyperbolic (n : nat) (A : matrix) := forall re im, eigenvalue n A re im -> re <> 0.

Definition linearly_stable (n : nat) (A : matrix) := forall re im, eigenvalue n A re im -> re < 0.

(* s is the largest real part of an eigenvalue. *)
Definition abscissa (n : nat) (A : matrix) (s : R) :=
  (exists im, eigenvalue n A s im) /\ forall re im, eigenvalue n A re im -> re <= s.

(* At least k different vectors of size n have the property P. *)
Definition at_least (k n : nat) (P : vector -> Prop) :=
  exists x : nat -> vector,
    (forall a, (a < k)%nat -> P (x a)) /\
    (forall a b, (a < k)%nat -> (b < k)%nat -> equal n (x a) (x b) -> a = b).
