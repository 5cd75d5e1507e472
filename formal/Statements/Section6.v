(* Table 1 of the paper. *)
From ThresholdNet Require Export Model.Reduction.

(* The gamma law with shape 4 and scale 0.8. *)
Definition benchmark (z : R) :=
  let y := z / 0.8 in
  if Rle_dec z 0 then 0 else 1 - exp (- y) * (1 + y + y ^ 2 / 2 + y ^ 3 / 6).

(* x is less than half a unit in the sixth decimal from the printed number. *)
Definition rounds_to (x printed : R) := Rabs (x - printed) < 0.0000005.

Definition table_1_scalar_cusp :=
  let z_c := 2.400000 in
  mode 4 benchmark z_c /\
  rounds_to (benchmark z_c) 0.352768 /\
  rounds_to (beta_c benchmark z_c) 3.570762 /\
  rounds_to (u_c benchmark 1 z_c) 1.140349.

Definition table_1_cusp :=
  let U := stimulus_at benchmark 1 4 in let E := coupling_at benchmark 4 in
  exists a s, whitney_cusp U E a s /\
    rounds_to (E a s) 0.036750 /\ rounds_to (U a s) 0.985362 /\
    rounds_to (benchmark (a + s)) 0.542897 /\ rounds_to (benchmark (a - s)) 0.186896 /\
    let coefficients := cusp_coefficients (two_blocks benchmark 1 4) (U a s) (E a s)
                                          (two (benchmark (a + s)) (benchmark (a - s))) in
    (exists c det, coefficients c det) /\
    forall c det, coefficients c det -> rounds_to c 32.762588 /\ rounds_to det 2.355585.

Definition example_benchmark :=
  forall z, 0 < z -> is_derive benchmark z (z ^ 3 * exp (- z / 0.8) / (6 * 0.8 ^ 4)).
