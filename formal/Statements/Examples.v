(* Instances that meet the hypotheses, and instances that show what fails without them. *)
From ThresholdNet Require Export Model.Beyond.

(* A distribution function in the full sense, with no atoms. *)
Definition continuous_law (F : R -> R) :=
  cdf F /\ (forall z, continuous F z) /\ is_lim F m_infty 0 /\ is_lim F p_infty 1.

Definition logistic (z : R) := / (1 + exp (- z)).

Definition logistic_density (z : R) := logistic z * (1 - logistic z).

Definition three (a b c : R) : vector := fun i => match i with O => a | S j => two b c j end.

(* Nodes 0 and 1 form block 0, and node 2 is block 1. *)
Definition pair_and_one (i : nat) : nat := match i with 0 | 1 => 0 | _ => 1 end%nat.

(* A directed network for which those blocks are equitable, with the quotient duo. *)
Definition trio (eps : R) : matrix := fun i =>
  match i with
  | O => three 0 (1 - eps) eps
  | S O => three ((1 - eps) / 2) ((1 - eps) / 2) eps
  | _ => three eps 0 (1 - eps)
  end.

(* Only node 0 listens to another, so for eps > 0 the blocks are not equitable. *)
Definition skewed (eps : R) : matrix := fun i =>
  match i with O => three (1 - eps) 0 eps | _ => eye i end.

Definition example_network :=
  continuous_law logistic /\ is_C1 logistic logistic_density /\ locally_lipschitz logistic /\
  partition 3 2 pair_and_one /\ irreducible 3 (trio (1 / 2)) /\
  forall beta eps, 0 <= beta -> 0 <= eps <= 1 ->
    network logistic beta 3 (trio eps) /\ quotient 3 2 (trio eps) pair_and_one (duo eps).

Definition example_subcritical :=
  (forall z, logistic_density z <= 1 / 4) /\ (forall t, continuous sin t /\ Rabs (sin t) <= 1) /\
  forall beta eps, 0 <= beta -> 0 < eps <= 1 ->
    network logistic beta 3 (skewed eps) /\ coupled 3 (skewed eps) pair_and_one eps /\
    ~ equitable 3 2 (skewed eps) pair_and_one.

Definition example_gains :=
  forall beta, let u := - beta / 2 in
  kaye logistic 1 u beta (1 / 2) = 0 /\ beta * logistic_density (1 * u + beta * (1 / 2)) = beta / 4.

Definition example_bistable :=
  let beta := 16 / 3 in let u := - 8 / 3 in let z1 := - ln 3 in let z2 := ln 3 in
  z1 < z2 /\ (forall z, z < z1 \/ z2 < z -> beta * logistic_density z < 1) /\
  z2 - beta * logistic z2 < 1 * u < z1 - beta * logistic z1 /\
  (forall z, 0 < beta * logistic_density z) /\
  weak_family 2 1 duo (fun _ a b => 1 - 2 * eye a b) /\
  exists xL xH, xL < xH /\ two_wells logistic logistic_density 1 u beta xL xH z1 z2 /\
    stable_states logistic logistic_density 1 u beta 2 (two xL xH).

Definition example_block_state :=
  let beta := 16 / 3 in let u := - 8 / 3 in
  exists eps y, 0 < eps < 1 /\ y 0%nat < y 1%nat /\
    equilibrium 2 (G logistic 1 u beta 2 (duo eps)) y /\
    (forall a, (a < 2)%nat -> beta * logistic_density (local_field 1 u beta 2 (duo eps) y a) < 1) /\
    hyperbolic 3 (J logistic_density 1 u beta 3 (trio eps) (lift pair_and_one y)) /\
    attractor 3 (G logistic 1 u beta 3 (trio eps)) (lift pair_and_one y).

Definition example_wells :=
  exists xL xH eps, 0 < eps <= 1 /\
    let beta := 16 / 3 in let u := - 8 / 3 in
    let a := logistic (- ln 3) in let b := logistic (ln 3) in
    two_wells logistic logistic_density 1 u beta xL xH (- ln 3) (ln 3) /\
    eps < threshold logistic 1 u beta xL xH (- ln 3) (ln 3) /\ (xL <= a /\ a < b /\ b <= xH) /\
    logistic (1 * u + beta * (a + eps * (xH - a))) <= a /\
    b <= logistic (1 * u + beta * (b - eps * (b - xL))).

Definition example_mixing :=
  lipschitz_with logistic (1 / 4) /\ network logistic 6 2 (duo (1 / 4)) /\
  let w := const (1 / 2) in
  forall x, covariance 2 w x (mul 2 (duo (1 / 4)) x) <= 1 / 2 * covariance 2 w x x.

Definition example_mode :=
  mode 4 logistic 0 /\ mode 3 logistic 0 /\ beta_c logistic 0 = 4 /\
  is_C1 logistic logistic_density /\ only_highest logistic_density 0.

Definition example_two_fields :=
  forall a s, s <> 0 ->
    smooth_near 2 logistic (a + s) /\ smooth_near 2 logistic (a - s) /\
    half_difference logistic a s <> 0.

Definition example_symmetric :=
  symmetric_law logistic logistic_density 0 /\ concave_mean logistic logistic_density 0 /\
  0 < ln 3 /\ 16 / 3 * logistic_density (0 + ln 3) = 1.

Definition example_regular :=
  regular_fields logistic (16 / 3) 0 (ln 3) /\
  whitney_cusp (stimulus_at logistic 1 (16 / 3)) (coupling_at logistic (16 / 3)) 0 (ln 3).

Definition ext_every_feedback_cauchy :=
  let F := fun z => 1 / 2 + atan z / PI in let f := fun z => / (PI * (1 + z ^ 2)) in
  symmetric_law F f 0 /\ concave_mean F f 0.

Definition ext_every_feedback_normal :=
  let f := fun z => exp (- z ^ 2 / 2) / sqrt (2 * PI) in
  forall F, cdf F -> (forall z, is_derive F z (f z)) -> F 0 = 1 / 2 ->
  symmetric_law F f 0 /\ concave_mean F f 0.

Definition thm_2_4_needs_uniqueness :=
  let F := fun z => Rmin 1 (sqrt z) in
  continuous_law F /\ network F 1 2 eye /\
  partition 2 1 (fun _ => O) /\ quotient 2 1 eye (fun _ => O) eye /\
  exists x, solution 2 (G F 1 0 1 2 eye) x /\ equal 2 (x 0) (const 0) /\
    forall t, 0 < t -> x t 1%nat < x t 0%nat.

Definition thm_3_2_reducible :=
  stochastic 2 eye /\ kaye logistic 1 (- 2) 4 (1 / 2) = 0 /\
  4 * logistic_density (1 * - 2 + 4 * (1 / 2)) = 1 /\
  forall v, kernel 2 (J logistic_density 1 (- 2) 4 2 eye (const (1 / 2))) v.

Definition prop_4_4_blocks_split :=
  let g := fun eps => G logistic 1 (- 8 / 3) (16 / 3) 3 (skewed eps) in
  equitable 3 2 (skewed 0) pair_and_one /\
  exists y rho, 0 < rho /\ attractor 3 (g 0) (lift pair_and_one y) /\
    hyperbolic 3 (J logistic_density 1 (- 8 / 3) (16 / 3) 3 (skewed 0) (lift pair_and_one y)) /\
    forall eps, 0 < eps <= 1 ->
      stochastic 3 (skewed eps) /\ gap 3 3 (skewed eps) (skewed 0) <= 2 * eps /\
      forall x, equilibrium 3 (g eps) x -> distance 3 x (lift pair_and_one y) < rho ->
        x 0%nat <> x 1%nat.
