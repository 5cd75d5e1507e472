(* Appendix B of the paper, for two symmetric blocks. *)
From ThresholdNet Require Export Model.Reduction.

Definition app_b_derivatives :=
  forall F alpha beta u eps x v h i, (i < 2)%nat ->
  smooth_near 3 F (local_field alpha u beta 2 (duo eps) x i) ->
  let equations := two_blocks F alpha beta in let g := equations u eps in
  let differentiable := fun k => ex_derive (on_line k x h i) 0 in
  is_derive (on_line g x h i) 0 (mul 2 (J (Derive_n F 1) alpha u beta 2 (duo eps) x) h i) /\
  differentiable (along v g) /\ differentiable (along v (along v g)) /\
  ex_derive (fun p => equations p eps x i) u /\ ex_derive (fun p => equations u p x i) eps /\
  differentiable (by_parameter (fun p => equations p eps) u) /\
  differentiable (by_parameter (equations u) eps).

Definition app_b :=
  forall F alpha beta a s, alpha <> 0 -> beta <> 0 -> regular_fields F beta a s ->
  let U := stimulus_at F alpha beta in let E := coupling_at F beta in
  let coefficients :=
    cusp_coefficients (two_blocks F alpha beta) (U a s) (E a s) (two (F (a + s)) (F (a - s))) in
  (cusp_equations U E a s <-> exists c det, coefficients c det) /\
  forall c det, coefficients c det ->
    (c = 0 <-> along_kernel E (Psi U E) a s = 0) /\
    (det = 0 <-> partial2 (Phi U E) a s = 0) /\
    (whitney_cusp U E a s <-> c <> 0 /\ det <> 0).
