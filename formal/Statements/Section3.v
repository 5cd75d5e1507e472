(* Section 3 of the paper. *)
From ThresholdNet Require Export Model.Network.

Definition cor_3_1_tangent :=
  forall F alpha u beta N W s, stochastic N W ->
  equal N (G F alpha u beta N W (const s)) (const (kaye F alpha u beta s)).

Definition cor_3_1 :=
  forall F alpha u beta, cdf F -> 0 <= beta -> locally_lipschitz F ->
  forall s0, 0 <= s0 <= 1 -> exists s : R -> R,
    moves s (fun t => kaye F alpha u beta (s t)) /\ s 0 = s0 /\
    (forall t, 0 <= t -> 0 <= s t <= 1) /\
    forall N W x, stochastic N W -> solution N (G F alpha u beta N W) x ->
      equal N (x 0) (const s0) -> forall t, 0 <= t -> equal N (x t) (const (s t)).

Definition thm_3_2_stability :=
  forall F f alpha u beta N W s, network F beta N W -> is_C1 F f -> (0 < N)%nat ->
  kaye F alpha u beta s = 0 ->
  let g := G F alpha u beta N W in
  let Js := J f alpha u beta N W (const s) in
  let a := beta * f (alpha * u + beta * s) in
  same N N Js (fun i j => - eye i j + a * W i j) /\
  abscissa N Js (a - 1) /\
  (a < 1 -> attractor N g (const s)) /\
  (1 < a -> ~ stable N g (const s)).

Definition thm_3_2_fold :=
  forall f alpha u beta N W s, stochastic N W -> beta * f (alpha * u + beta * s) = 1 ->
  let Js := J f alpha u beta N W (const s) in
  (forall v, kernel N Js (mul N Js v) -> kernel N Js v) /\
  (forall v, kernel N Js v <-> kernel N (fun i j => eye i j - W i j) v) /\
  (irreducible N W ->
     (forall v, kernel N Js v <-> exists k, equal N v (const k)) /\
     forall re im p q, eigenpair N Js re im p q ->
       re < 0 \/ exists k l, equal N p (const k) /\ equal N q (const l)).
