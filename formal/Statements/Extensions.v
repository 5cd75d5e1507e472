(* Our own results. *)
From ThresholdNet Require Export Model.Beyond.

Definition ext_sharp_lift :=
  forall F f alpha u beta N m W c B y, cdf F -> is_C1 F f -> 0 <= beta -> (0 < N)%nat ->
  nonnegative N W -> partition N m c -> quotient N m W c B ->
  let JB := J f alpha u beta m B y in
  let JW := J f alpha u beta N W (lift c y) in
  (exists s, abscissa m JB s /\ abscissa N JW s) /\
  (linearly_stable m JB <-> linearly_stable N JW).

Definition ext_sharp_lift_nonlinear :=
  forall F f alpha u beta N W p s, network F beta N W -> is_C1 F f ->
  let g := G F alpha u beta N W in
  equilibrium N g p -> abscissa N (J f alpha u beta N W p) s ->
  (s < 0 -> attractor N g p) /\ (0 < s -> ~ stable N g p).

Definition ext_uniform_multistability :=
  forall F f alpha u beta xL xH z1 z2, cdf F -> is_C1 F f -> 0 <= beta ->
  two_wells F f alpha u beta xL xH z1 z2 ->
  let eps0 := threshold F alpha u beta xL xH z1 z2 in
  0 < eps0 /\
  forall N W eps, stochastic N W -> 0 <= eps < eps0 ->
    let g := G F alpha u beta N W in
    (forall label, assignment N 2 label -> coupled N W label eps ->
       let Box := labelled_box N label xL (F z1) (F z2) xH in
       invariant N g Box /\
       exists p, Box p /\ attractor N g p /\ linearly_stable N (J f alpha u beta N W p) /\
         (forall p', Box p' -> equilibrium N g p' -> equal N p' p) /\
         (forall x, solution N g x -> Box (x 0) -> converges N x p)) /\
    (forall m c, partition N m c -> coupled N W c eps -> at_least (2 ^ m) N (attractor N g)).

Definition ext_uniform_multistability_unimodal :=
  forall F f alpha u beta z1 z2, cdf F -> is_C1 F f -> 0 <= beta -> z1 < z2 ->
  (forall z, z < z1 \/ z2 < z -> beta * f z < 1) ->
  z2 - beta * F z2 < alpha * u < z1 - beta * F z1 ->
  exists xL xH, two_wells F f alpha u beta xL xH z1 z2.

Definition ext_error_bound :=
  forall F f alpha u beta N m W c q x y, network F beta N W -> is_C1 F f -> partition N m c ->
  (forall z, alpha * u <= z <= alpha * u + beta -> beta * f z <= q) -> q < 1 ->
  solution N (G F alpha u beta N W) x -> cube N (x 0) ->
  solution m (G F alpha u beta m (mean_quotient N W c)) y -> cube m (y 0) ->
  forall t, 0 <= t ->
    let E := fun t => distance N (x t) (lift c (y t)) in
    let d := defect N m W c in
    let decay := exp (- (1 - q) * t) in
    E t <= decay * E 0 + q * d * (1 - decay) / (2 * (1 - q)) /\
    E t <= decay * (E 0 + q * d * t / 2).

Definition ext_error_bound_bistable :=
  forall F f alpha u beta xL xH z1 z2 N m W c label eps, network F beta N W -> is_C1 F f ->
  two_wells F f alpha u beta xL xH z1 z2 -> partition N m c -> assignment m 2 label ->
  0 <= eps < threshold F alpha u beta xL xH z1 z2 -> coupled N W (fun i => label (c i)) eps ->
  let Box := labelled_box N (fun i => label (c i)) xL (F z1) (F z2) xH in
  let bounds :=
    fun q => forall z, box_field alpha u beta xL (F z1) (F z2) xH eps z -> beta * f z <= q in
  (exists q, q < 1 /\ bounds q) /\
  forall q x y, q < 1 -> bounds q ->
    solution N (G F alpha u beta N W) x -> Box (x 0) ->
    solution m (G F alpha u beta m (mean_quotient N W c)) y -> Box (lift c (y 0)) ->
    forall t, 0 <= t ->
      let E := fun t => distance N (x t) (lift c (y t)) in
      let decay := exp (- (1 - q) * t) in
      Box (x t) /\ Box (lift c (y t)) /\
      E t <= decay * E 0 + q * defect N m W c * (1 - decay) / (2 * (1 - q)).

Definition ext_error_bound_quotient :=
  forall N m W c, partition N m c ->
  let H := indicator c in
  let B := mean_quotient N W c in
  same m m (product m (product N (transpose H) H) B) (product N (transpose H) (product N W H)) /\
  (stochastic N W -> stochastic m B).

Definition ext_envelope :=
  forall F alpha (u : R -> R) beta N m W c x lo hi, network F beta N W -> locally_lipschitz F ->
  partition N m c -> (forall T, exists M, forall t, 0 <= t <= T -> Rabs (u t) <= M) ->
  trajectory N (fun t => G F alpha (u t) beta N W) x ->
  trajectory m (fun t => lower F alpha (u t) beta N W c) lo ->
  trajectory m (fun t => upper F alpha (u t) beta N W c) hi ->
  box N (lift c (lo 0)) (lift c (hi 0)) (x 0) ->
  forall t, 0 <= t -> box N (lift c (lo t)) (lift c (hi t)) (x t).

Definition ext_envelope_exists :=
  forall F alpha (u : R -> R) beta N m W c M, network F beta N W -> locally_lipschitz F ->
  partition N m c -> (forall t, continuous u t /\ Rabs (u t) <= M) ->
  forall v,
    (exists x, trajectory N (fun t => G F alpha (u t) beta N W) x /\ equal N (x 0) v) /\
    (exists y, trajectory m (fun t => lower F alpha (u t) beta N W c) y /\ equal m (y 0) v) /\
    (exists y, trajectory m (fun t => upper F alpha (u t) beta N W c) y /\ equal m (y 0) v).

Definition ext_envelope_equitable :=
  forall F alpha u beta N m W c B y, partition N m c -> quotient N m W c B ->
  equal m (lower F alpha u beta N W c y) (G F alpha u beta m B y) /\
  equal m (upper F alpha u beta N W c y) (G F alpha u beta m B y).

Definition ext_envelope_width :=
  forall F f alpha (u : R -> R) beta N m W c q lo hi, network F beta N W -> is_C1 F f ->
  partition N m c -> 0 <= q < 1 ->
  trajectory m (fun t => lower F alpha (u t) beta N W c) lo -> cube m (lo 0) ->
  trajectory m (fun t => upper F alpha (u t) beta N W c) hi -> cube m (hi 0) ->
  (forall t a s, 0 <= t -> (a < m)%nat ->
     block_min N c (mul N W (lift c (lo t))) a <= s <= block_max N c (mul N W (lift c (hi t))) a ->
     beta * f (alpha * u t + beta * s) <= q) ->
  forall t a, 0 <= t -> (a < m)%nat ->
    let decay := exp (- (1 - q) * t) in
    hi t a - lo t a <=
      decay * distance m (hi 0) (lo 0) + q * defect N m W c * (1 - decay) / (1 - q).

Definition ext_envelope_quotient :=
  forall F alpha (u : R -> R) beta N m W c y lo hi, network F beta N W -> locally_lipschitz F ->
  partition N m c -> (forall T, exists M, forall t, 0 <= t <= T -> Rabs (u t) <= M) ->
  trajectory m (fun t => G F alpha (u t) beta m (mean_quotient N W c)) y ->
  trajectory m (fun t => lower F alpha (u t) beta N W c) lo ->
  trajectory m (fun t => upper F alpha (u t) beta N W c) hi ->
  box m (lo 0) (hi 0) (y 0) -> forall t, 0 <= t -> box m (lo t) (hi t) (y t).

Definition ext_envelope_boxes :=
  forall F alpha u beta N m W c xL a b xH eps, network F beta N W -> locally_lipschitz F ->
  partition N m c -> coupled N W c eps -> xL <= a /\ a < b /\ b <= xH ->
  kaye F alpha u beta xL = 0 -> F (alpha * u + beta * (a + eps * (xH - a))) <= a ->
  kaye F alpha u beta xH = 0 -> b <= F (alpha * u + beta * (b - eps * (b - xL))) ->
  forall label, assignment m 2 label ->
    let Box := labelled_box N (fun i => label (c i)) xL a b xH in
    invariant N (G F alpha u beta N W) Box /\
    exists p, Box p /\ equilibrium N (G F alpha u beta N W) p.

Definition ext_synchronisation :=
  forall F alpha u beta N W Lf w mu, network F beta N W -> lipschitz_with F Lf ->
  (forall i, (i < N)%nat -> 0 < w i) ->
  (forall x, covariance N w x (mul N W x) <= mu * covariance N w x x) -> beta * Lf * mu < 1 ->
  forall p, equilibrium N (G F alpha u beta N W) p ->
  forall i j, (i < N)%nat -> (j < N)%nat -> p i = p j.

Definition ext_synchronisation_span :=
  forall F alpha (u : R -> R) beta N W Lf x, network F beta N W -> lipschitz_with F Lf ->
  trajectory N (fun t => G F alpha (u t) beta N W) x ->
  forall t, 0 <= t ->
    span N (x t) <= exp (- (1 - beta * Lf * dobrushin N W) * t) * span N (x 0).

Definition ext_last_stable_state :=
  forall F f alpha zc a s, 0 < alpha -> is_C1 F f -> mode 3 F zc -> only_highest f zc ->
  cusp_branch F alpha zc a s ->
  at_right 0 (fun delta =>
    let beta := beta_c F zc + delta in
    forall eps, 0 <= eps <= 1 / 2 ->
      (exists u x, equilibrium 2 (G F alpha u beta 2 (duo eps)) x /\ x 0%nat <> x 1%nat /\
                   linearly_stable 2 (J f alpha u beta 2 (duo eps) x))
      <-> eps < coupling_at F beta (a delta) (s delta)).

Definition ext_every_feedback_fields :=
  forall F f zc beta, symmetric_law F f zc -> 1 < beta * f zc ->
  exists! s, 0 < s /\ beta * f (zc + s) = 1.

Definition ext_every_feedback_cusp :=
  forall F f alpha zc beta s, 0 < alpha -> symmetric_law F f zc -> 0 < s -> beta * f (zc + s) = 1 ->
  let U := stimulus_at F alpha beta in let E := coupling_at F beta in
  let m := mean_density F zc s in
  cusp_equations U E zc s /\ E zc s = (1 - 1 / (beta * m)) / 2 /\ 0 < E zc s < 1 / 2 /\
  alpha * U zc s = zc - beta / 2 /\ F (zc + s) - F (zc - s) = 2 * m * s.

Definition ext_every_feedback_generic :=
  forall F f alpha zc beta s, 0 < alpha -> symmetric_law F f zc -> 0 < s -> beta * f (zc + s) = 1 ->
  whitney_cusp (stimulus_at F alpha beta) (coupling_at F beta) zc s <->
  3 * Derive_n F 2 (zc + s) ^ 2 + (mean_density F zc s - f (zc + s)) * Derive_n F 3 (zc + s) <> 0.

Definition ext_every_feedback_below :=
  forall F f alpha zc beta s, 0 < alpha -> symmetric_law F f zc -> 0 < s -> beta * f (zc + s) = 1 ->
  forall eps, 0 <= eps < coupling_at F beta zc s ->
    exists x, let u := (zc - beta / 2) / alpha in
      equilibrium 2 (G F alpha u beta 2 (duo eps)) x /\ x 0%nat <> x 1%nat /\
      linearly_stable 2 (J f alpha u beta 2 (duo eps) x).

Definition ext_every_feedback_last :=
  forall F f alpha zc beta s, 0 < alpha -> symmetric_law F f zc -> 0 < s -> beta * f (zc + s) = 1 ->
  concave_mean F f zc ->
  whitney_cusp (stimulus_at F alpha beta) (coupling_at F beta) zc s /\
  forall eps, 0 <= eps <= 1 / 2 ->
    (exists u x, equilibrium 2 (G F alpha u beta 2 (duo eps)) x /\ x 0%nat <> x 1%nat /\
                 linearly_stable 2 (J f alpha u beta 2 (duo eps) x))
    <-> eps < coupling_at F beta zc s.
