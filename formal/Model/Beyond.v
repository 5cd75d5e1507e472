(* What the extensions add to the paper's model. *)
From ThresholdNet Require Export Model.Reduction.

(* The least-squares quotient: row a is the mean of the rows of W H in block a. *)
Definition mean_quotient (N : nat) (W : matrix) (c : nat -> nat) : matrix :=
  fun a b => Sum N (fun i => indicator c i a * input N W c i b) / Sum N (fun i => indicator c i a).

(* The maximum norm of W H - H B, for that quotient. *)
Definition defect (N m : nat) (W : matrix) (c : nat -> nat) :=
  gap N m (input N W c) (fun i => mean_quotient N W c (c i)).

(* Dobrushin's coefficient. *)
Definition dobrushin (N : nat) (W : matrix) :=
  Max N (fun i => Max N (fun j => Sum N (fun k => Rabs (W i k - W j k)) / 2)).

Definition lipschitz_with (F : R -> R) (L : R) := forall a b, Rabs (F a - F b) <= L * Rabs (a - b).

(* For weights w that add up to 1, this is the covariance of x and y. *)
Definition covariance (N : nat) (w x y : vector) :=
  Sum N (fun i => Sum N (fun j => w i * w j * (x i - x j) * (y i - y j))) / 2.

(* Scalar equilibria xL and xH, each with a range of fields on which beta f < 1. *)
Definition two_wells (F f : R -> R) (alpha u beta xL xH z1 z2 : R) :=
  let zL := alpha * u + beta * xL in
  let zH := alpha * u + beta * xH in
  F zL = xL /\ F zH = xH /\ zL < z1 /\ z1 < z2 /\ z2 < zH /\
  forall z, zL <= z < z1 \/ z2 < z <= zH -> beta * f z < 1.

(* The uniform threshold eps_0. *)
Definition threshold (F : R -> R) (alpha u beta xL xH z1 z2 : R) :=
  Rmin ((z1 - alpha * u - beta * F z1) / (beta * (xH - F z1)))
       ((alpha * u + beta * F z2 - z2) / (beta * (F z2 - xL))).

(* No node takes more than eps from nodes with another label. *)
Definition coupled (N : nat) (W : matrix) (label : nat -> nat) (eps : R) :=
  forall i, (i < N)%nat -> Sum N (fun j => if Nat.eqb (label j) (label i) then 0 else W i j) <= eps.

(* Nodes with the label 0 lie in [xL, a], and those with the label 1 in [b, xH]. *)
Definition labelled_box (N : nat) (label : nat -> nat) (xL a b xH : R) :=
  box N (fun i => if Nat.eqb (label i) 0 then xL else b)
        (fun i => if Nat.eqb (label i) 0 then a else xH).

(* The fields that such a box gives rise to at the coupling eps. *)
Definition box_field (alpha u beta xL a b xH eps z : R) :=
  alpha * u + beta * xL <= z <= alpha * u + beta * (a + eps * (xH - a)) \/
  alpha * u + beta * (b - eps * (b - xL)) <= z <= alpha * u + beta * xH.

(* The largest value of v on block a. *)
Definition block_max (N : nat) (c : nat -> nat) (v : vector) (a : nat) : R :=
  real (Lub_Rbar (fun r => exists i, (i < N)%nat /\ c i = a /\ r = v i)).

Definition block_min (N : nat) (c : nat -> nat) (v : vector) (a : nat) : R :=
  - block_max N c (fun i => - v i) a.

(* The upper system: a block receives the largest entry of W H y among its nodes. *)
Definition upper (F : R -> R) (alpha u beta : R) N W c (y : vector) : vector :=
  fun a => - y a + F (alpha * u + beta * block_max N c (mul N W (lift c y)) a).

(* The lower system: it receives the smallest. *)
Definition lower (F : R -> R) (alpha u beta : R) N W c (y : vector) : vector :=
  fun a => - y a + F (alpha * u + beta * block_min N c (mul N W (lift c y)) a).

(* Outside each neighbourhood of zc, f stays below some level that is less than f zc. *)
Definition only_highest (f : R -> R) (zc : R) :=
  forall r, 0 < r -> exists level, level < f zc /\ forall z, r <= Rabs (z - zc) -> f z <= level.

(* F is a distribution function that is symmetric about zc, and has the continuous density f.
   To the right of zc, wherever f is positive, it is C2 and has a negative derivative. *)
Definition symmetric_law (F f : R -> R) (zc : R) :=
  cdf F /\ is_C1 F f /\ (forall s, F (zc + s) + F (zc - s) = 1) /\
  forall z, zc < z -> 0 < f z -> smooth_near 3 F z /\ Derive_n F 2 z < 0.

(* m: for a symmetric law, the mean of the density between zc - s and zc + s. *)
Definition mean_density (F : R -> R) (zc s : R) := (F (zc + s) - 1 / 2) / s.

(* k: the slope of m as a function of f, when both move with s. *)
Definition mean_slope (F f : R -> R) (zc s : R) :=
  (f (zc + s) - mean_density F zc s) / (s * Derive_n F 2 (zc + s)).

(* Wherever f is positive, k has a derivative that is not negative. So m is concave in f. *)
Definition concave_mean (F f : R -> R) (zc : R) :=
  forall s, 0 < s -> 0 < f (zc + s) -> exists d, is_derive (mean_slope F f zc) s d /\ 0 <= d.
