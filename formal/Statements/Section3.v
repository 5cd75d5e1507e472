(* Section 3 of the paper. *)
From ThresholdNet Require Export Model.TwoBlocks.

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

Definition scalar_cusp :=
  forall F alpha zc, 0 < alpha -> mode 3 F zc ->
  let xc := F zc in let uc := u_c F alpha zc in let bc := beta_c F zc in
  let g := fun k u beta => Derive_n (kaye F alpha u beta) k xc in
  smooth_near 3 (kaye F alpha uc bc) xc /\
  g 0%nat uc bc = 0 /\ g 1%nat uc bc = 0 /\ g 2%nat uc bc = 0 /\
  g 3%nat uc bc = bc ^ 3 * Derive_n F 3 zc /\ g 3%nat uc bc < 0 /\
  exists g_u g_beta g_xu g_xbeta,
    is_derive (fun u => g 0%nat u bc) uc g_u /\ is_derive (fun b => g 0%nat uc b) bc g_beta /\
    is_derive (fun u => g 1%nat u bc) uc g_xu /\ is_derive (fun b => g 1%nat uc b) bc g_xbeta /\
    g_u * g_xbeta - g_beta * g_xu = alpha / bc ^ 2.

Definition scalar_cusp_unique :=
  forall F alpha zc, 0 < alpha -> mode 3 F zc ->
  exists r, 0 < r /\ forall x u beta, Rabs (alpha * u + beta * x - zc) < r ->
    (forall k, (k <= 2)%nat -> Derive_n (kaye F alpha u beta) k x = 0) ->
    x = F zc /\ u = u_c F alpha zc /\ beta = beta_c F zc.
