(* A mode of the density, and the parameter map of two symmetrically coupled blocks. *)
From ThresholdNet Require Export Model.Plane.

(* F is C^n near zc, where its density has a nondegenerate maximum. *)
Definition mode (n : nat) (F : R -> R) (zc : R) :=
  smooth_near n F zc /\ 0 < Derive_n F 1 zc /\ Derive_n F 2 zc = 0 /\ Derive_n F 3 zc < 0.

Definition beta_c (F : R -> R) (zc : R) := 1 / Derive_n F 1 zc.

Definition u_c (F : R -> R) (alpha zc : R) := (zc - beta_c F zc * F zc) / alpha.

Definition two (a b : R) : vector := fun i => match i with O => a | _ => b end.

(* The paper's two symmetric blocks. *)
Definition duo (eps : R) : matrix := fun a =>
  match a with O => two (1 - eps) eps | _ => two eps (1 - eps) end.

(* The paper's M for g = F. In Appendix A it is A for g = f, and P for g = f'. *)
Definition half_sum (g : R -> R) : planar := fun a s => (g (a + s) + g (a - s)) / 2.

(* The paper's D for g = F. In Appendix A it is C for g = f, and Q for g = f'. *)
Definition half_difference (g : R -> R) : planar := fun a s => (g (a + s) - g (a - s)) / 2.

(* The paper's U. *)
Definition stimulus_at (F : R -> R) (alpha beta : R) : planar :=
  fun a s => (a - beta * half_sum F a s) / alpha.

(* The paper's E. *)
Definition coupling_at (F : R -> R) (beta : R) : planar :=
  fun a s => (1 - s / (beta * half_difference F a s)) / 2.

(* For small delta > 0, the point (a delta, s delta) solves the cusp equations at the feedback
   beta_c + delta, and has s > 0. It tends to (zc, 0), which is the scalar cusp. *)
Definition cusp_branch (F : R -> R) (alpha zc : R) (a s : R -> R) :=
  tends (at_right 0) a zc /\ tends (at_right 0) s 0 /\
  at_right 0 (fun delta =>
    let beta := beta_c F zc + delta in
    0 < s delta /\
    cusp_equations (stimulus_at F alpha beta) (coupling_at F beta) (a delta) (s delta)).

(* g in the paper's coordinates (A, S), where a = zc + t^2 A and s = t S. *)
Definition blown_up (zc t : R) (g : planar) : planar := fun A S => g (zc + t ^ 2 * A) (t * S).

(* R1 at t = 0. *)
Definition reduced_fold (F : R -> R) (zc S : R) :=
  1 / beta_c F zc + beta_c F zc * Derive_n F 3 zc / 2 * S ^ 2.

(* R2 at t = 0. *)
Definition reduced_cusp (F : R -> R) (zc A S : R) :=
  A + Derive_n F 4 zc / (8 * Derive_n F 3 zc) * S ^ 2.
