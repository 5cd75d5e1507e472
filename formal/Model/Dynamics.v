(* Smoothness, solutions and stability, for any differential equation in n unknowns. *)
From ThresholdNet Require Export Model.Vectors.

(* g tends to c along the filter l, such as at_right 0. *)
Definition tends {T : Type} (l : (T -> Prop) -> Prop) (g : T -> R) (c : R) :=
  filterlim g l (locally c).

(* F has the continuous derivative f. *)
Definition is_C1 (F f : R -> R) := forall z, is_derive F z (f z) /\ continuous f z.

Definition locally_lipschitz (F : R -> R) :=
  forall M, exists L, forall a b, Rabs a <= M -> Rabs b <= M ->
    Rabs (F a - F b) <= L * Rabs (a - b).

(* Approach e through other points of [0, oo). At e = 0 this is one-sided. *)
Definition towards (e : R) := within (fun t => 0 <= t /\ t <> e) (locally e).

(* On [0, e1), g has the continuous derivative g'. *)
Definition C1_before (e1 : R) (g g' : R -> R) :=
  forall e, 0 <= e < e1 ->
    tends (towards e) (fun t => (g t - g e) / (t - e)) (g' e) /\ tends (towards e) g' (g' e).

(* On the n by n matrices within delta of W0, g has continuous partial derivatives. *)
Definition C1_around (n : nat) (W0 : matrix) (delta : R) (g : matrix -> R) :=
  forall j k, (j < n)%nat -> (k < n)%nat -> exists D : matrix -> R,
  forall W, gap n n W W0 < delta ->
    is_derive (fun t => g (fun a b => W a b + t * (eye a j * eye b k))) 0 (D W) /\
    forall e, 0 < e -> exists d, 0 < d /\ forall V, gap n n V W < d -> Rabs (D V - D W) < e.

(* x is continuous from the right at 0, and has the derivative x' at every later time. *)
Definition moves (x x' : R -> R) :=
  tends (at_right 0) x (x 0) /\ forall t, 0 < t -> is_derive x t (x' t).

(* x solves dx/dt = g t x on [0, oo). *)
Definition trajectory (n : nat) (g : R -> vector -> vector) (x : R -> vector) :=
  forall i, (i < n)%nat -> moves (fun t => x t i) (fun t => g t (x t) i).

(* x solves dx/dt = g x on [0, oo). *)
Definition solution (n : nat) (g : vector -> vector) := trajectory n (fun _ => g).

Definition equilibrium (n : nat) (g : vector -> vector) (p : vector) := equal n (g p) (const 0).

Definition invariant (n : nat) (g : vector -> vector) (P : vector -> Prop) :=
  forall x, solution n g x -> P (x 0) -> forall t, 0 <= t -> P (x t).

Definition converges (n : nat) (x : R -> vector) (p : vector) :=
  forall e, 0 < e -> exists T, forall t, T <= t -> distance n (x t) p < e.

(* In Lyapunov's sense, against every perturbation in R^n. *)
Definition stable (n : nat) (g : vector -> vector) (p : vector) :=
  forall e, 0 < e -> exists d, 0 < d /\
  forall x, solution n g x -> distance n (x 0) p < d -> forall t, 0 <= t -> distance n (x t) p < e.

(* p is an asymptotically stable equilibrium. *)
Definition attractor (n : nat) (g : vector -> vector) (p : vector) :=
  equilibrium n g p /\ stable n g p /\
  exists d, 0 < d /\ forall x, solution n g x -> distance n (x 0) p < d -> converges n x p.

(* p is an equilibrium within rho of p0, and the only one. *)
Definition only_equilibrium_near (n : nat) (g : vector -> vector) (p0 : vector) (rho : R) p :=
  equilibrium n g p /\ distance n p p0 < rho /\
  forall p', equilibrium n g p' -> distance n p' p0 < rho -> equal n p' p.
