(* Section 5 of the paper, and Appendix A. *)
From ThresholdNet Require Export Model.TwoBlocks.

Definition thm_5_1_parameter_map :=
  forall F alpha beta a s u eps x, alpha <> 0 -> beta <> 0 ->
  (equilibrium 2 (G F alpha u beta 2 (duo eps)) x /\ x 0%nat <> x 1%nat /\
   equal 2 (local_field alpha u beta 2 (duo eps) x) (two (a + s) (a - s)))
  <->
  (half_difference F a s <> 0 /\ equal 2 x (two (F (a + s)) (F (a - s))) /\
   u = stimulus_at F alpha beta a s /\ eps = coupling_at F beta a s).

Definition thm_5_1_cusps :=
  forall F alpha zc, 0 < alpha -> mode 3 F zc ->
  exists (a s : R -> R) r, cusp_branch F alpha zc a s /\ 0 < r /\
  at_right 0 (fun delta =>
    let beta := beta_c F zc + delta in
    let U := stimulus_at F alpha beta in let E := coupling_at F beta in
    let a := a delta in let s := s delta in
    whitney_cusp U E a s /\ whitney_cusp U E a (- s) /\
    U a (- s) = U a s /\ E a (- s) = E a s /\ 0 < E a s < 1 / 2 /\
    0 < half_difference F a s /\ half_difference F a (- s) = - half_difference F a s /\
    forall a' s', Rabs (a' - zc) < r -> 0 < Rabs s' < r -> cusp_equations U E a' s' ->
      a' = a /\ Rabs s' = s).

Definition thm_5_1_laws :=
  forall F alpha zc a s, 0 < alpha -> mode 3 F zc -> cusp_branch F alpha zc a s ->
  let bc := beta_c F zc in
  let eps := fun delta => coupling_at F (bc + delta) (a delta) (s delta) in
  let contrast := fun delta => Rabs (F (a delta + s delta) - F (a delta - s delta)) in
  let u := fun delta => stimulus_at F alpha (bc + delta) (a delta) (s delta) in
  tends (at_right 0) (fun delta => eps delta / delta) (1 / (3 * bc)) /\
  tends (at_right 0) (fun delta => contrast delta / sqrt delta)
        (2 * sqrt (- 2 / (Derive_n F 3 zc * bc ^ 4))) /\
  tends (at_right 0) (fun delta => (u delta - u_c F alpha zc) / delta) (- F zc / alpha).

Definition thm_5_1_genericity :=
  forall F alpha zc a s sign, 0 < alpha -> mode 3 F zc -> cusp_branch F alpha zc a s ->
  sign = 1 \/ sign = - 1 ->
  let bc := beta_c F zc in let f2 := Derive_n F 3 zc in
  let U := fun t => blown_up zc t (stimulus_at F alpha (bc + t ^ 2)) in
  let E := fun t => blown_up zc t (coupling_at F (bc + t ^ 2)) in
  let A := fun t => (a (t ^ 2) - zc) / t ^ 2 in
  let S := fun t => sign * s (t ^ 2) / t in
  let S0 := sign * sqrt (- 2 / (bc ^ 2 * f2)) in
  tends (at_right 0) S S0 /\
  tends (at_right 0) (fun t => partial2 (Phi (U t) (E t)) (A t) (S t) / t ^ 6) (f2 / (3 * alpha)) /\
  tends (at_right 0) (fun t => along_kernel (E t) (Psi (U t) (E t)) (A t) (S t) / t ^ 12)
        (bc ^ 4 * f2 ^ 4 * S0 ^ 3 / (27 * alpha)).

Definition thm_5_1_R1 :=
  forall F alpha zc, 0 < alpha -> mode 3 F zc ->
  let bc := beta_c F zc in let f2 := Derive_n F 3 zc in
  let U := fun t => blown_up zc t (stimulus_at F alpha (bc + t ^ 2)) in
  let E := fun t => blown_up zc t (coupling_at F (bc + t ^ 2)) in
  (forall A S, S <> 0 ->
     tends (at_right 0) (fun t => Phi (U t) (E t) A S / t ^ 6)
           (- bc * f2 * S / (6 * alpha) * reduced_fold F zc S)) /\
  forall a s, cusp_branch F alpha zc a s ->
    tends (at_right 0) (fun delta => reduced_fold F zc (s delta / sqrt delta)) 0.

Definition thm_5_1_R2 :=
  forall F alpha zc, 0 < alpha -> mode 4 F zc ->
  let bc := beta_c F zc in let f2 := Derive_n F 3 zc in let f3 := Derive_n F 4 zc in
  let U := fun t => blown_up zc t (stimulus_at F alpha (bc + t ^ 2)) in
  let E := fun t => blown_up zc t (coupling_at F (bc + t ^ 2)) in
  (forall A S, S <> 0 ->
     tends (at_right 0) (fun t => Psi (U t) (E t) A S / t ^ 10)
           (- 4 * bc * f2 ^ 2 / (9 * alpha) * reduced_cusp F zc A S +
            bc ^ 2 * f2 * (38 * f2 * A + 3 * f3 * S ^ 2) / (72 * alpha) * reduced_fold F zc S)) /\
  forall a s, cusp_branch F alpha zc a s ->
    tends (at_right 0) (fun delta => (a delta - zc) / delta) (f3 / (4 * bc ^ 2 * f2 ^ 2)) /\
    tends (at_right 0)
          (fun delta => reduced_cusp F zc ((a delta - zc) / delta) (s delta / sqrt delta)) 0.

Definition app_a :=
  forall F alpha beta a s, alpha <> 0 -> beta <> 0 ->
  smooth_near 2 F (a + s) -> smooth_near 2 F (a - s) -> half_difference F a s <> 0 ->
  let U := stimulus_at F alpha beta in let E := coupling_at F beta in
  let fold := fun a s =>
    let D := half_difference F a s in
    let A := half_sum (Derive_n F 1) a s in let C := half_difference (Derive_n F 1) a s in
    beta * s * C ^ 2 - (1 - beta * A) * (D - s * A) in
  let D := half_difference F a s in
  let A := half_sum (Derive_n F 1) a s in let C := half_difference (Derive_n F 1) a s in
  let P := half_sum (Derive_n F 2) a s in let Q := half_difference (Derive_n F 2) a s in
  let R_a := 2 * beta * s * C * Q + beta * P * (D - s * A) - (1 - beta * A) * (C - s * P) in
  let R_s := beta * C ^ 2 + 2 * beta * s * C * P + beta * Q * (D - s * A) +
             (1 - beta * A) * s * Q in
  (exists region, locally_2d region a s /\ smooth_on 2 region U /\ smooth_on 2 region E) /\
  Phi U E a s = fold a s / (2 * alpha * beta * D ^ 2) /\
  is_derive (fun x => fold x s) a R_a /\ is_derive (fun y => fold a y) s R_s /\
  partial2 E a s = - (D - s * A) / (2 * beta * D ^ 2) /\
  - partial1 E a s = - (s * C) / (2 * beta * D ^ 2) /\
  (cusp_equations U E a s <-> fold a s = 0 /\ (D - s * A) * R_a + s * C * R_s = 0).
