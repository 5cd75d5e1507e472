(* The Lyapunov-Schmidt coefficients of Appendix B, for two equations in two unknowns. *)
From ThresholdNet Require Export Model.TwoBlocks.

Definition dot (v w : vector) := Sum 2 (fun i => v i * w i).

(* Entry i of g on the line through x with the direction v. *)
Definition on_line (g : vector -> vector) (x v : vector) (i : nat) (t : R) :=
  g (fun j => x j + t * v j) i.

(* The derivative of g in the direction v. So the paper's A v is along v g x, and its B[v, h] is
   along h (along v g) x. *)
Definition along (v : vector) (g : vector -> vector) : vector -> vector :=
  fun x i => Derive (on_line g x v i) 0.

(* The derivative of g by its parameter, at the value p. *)
Definition by_parameter (g : R -> vector -> vector) (p : R) : vector -> vector :=
  fun x i => Derive (fun t => g t x i) p.

(* A v = 0 and w' A = 0. The norm of v is 1, its first entry is positive, and w' v = 1. *)
Definition null_vectors (g : vector -> vector) (x v w : vector) :=
  equal 2 (along v g x) (const 0) /\ (forall h, dot w (along h g x) = 0) /\
  dot v v = 1 /\ 0 < v 0%nat /\ dot w v = 1.

(* A h = - b, and w' h = 0. *)
Definition solves_range (g : vector -> vector) (x w b h : vector) :=
  equal 2 (along h g x) (fun i => - b i) /\ dot w h = 0.

(* The paper's g_p and g_sp, where G_p is the derivative of g by the parameter. *)
Definition unfolds (g G_p : vector -> vector) (x v w : vector) (g_p g_sp : R) :=
  g_p = dot w (G_p x) /\
  exists h, solves_range g x w (fun i => G_p x i - v i * g_p) h /\
    g_sp = dot w (along v G_p x) + dot w (along h (along v g) x).

(* At x, u and eps the equations meet the two cusp conditions of Appendix B: A is singular, and
   w' B[v, v] = 0. Their cubic coefficient is c, and their unfolding determinant is det. *)
Definition cusp_coefficients (equations : R -> R -> vector -> vector) u eps x (c det : R) :=
  let g := equations u eps in
  exists v w h g_u g_su g_eps g_seps,
    null_vectors g x v w /\ dot w (along v (along v g) x) = 0 /\
    solves_range g x w (along v (along v g) x) h /\
    c = dot w (along v (along v (along v g)) x) + 3 * dot w (along h (along v g) x) /\
    unfolds g (by_parameter (fun p => equations p eps) u) x v w g_u g_su /\
    unfolds g (by_parameter (equations u) eps) x v w g_eps g_seps /\
    det = g_u * g_seps - g_eps * g_su.

(* The equations of two symmetric blocks, with the stimulus and the coupling as parameters. *)
Definition two_blocks (F : R -> R) (alpha beta u eps : R) := G F alpha u beta 2 (duo eps).

(* Where the formulas of Appendix B, and the kernel field of the parameter map, have a meaning. *)
Definition regular_fields (F : R -> R) (beta a s : R) :=
  smooth_near 3 F (a + s) /\ smooth_near 3 F (a - s) /\ half_difference F a s <> 0 /\
  0 < Derive_n F 1 (a + s) /\ 0 < Derive_n F 1 (a - s) /\ coupling_at F beta a s <> 0 /\
  half_difference F a s - s * half_sum (Derive_n F 1) a s <> 0.
