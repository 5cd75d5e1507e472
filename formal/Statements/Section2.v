(* Section 2 of the paper. *)
From ThresholdNet Require Export Model.Network.

Definition prop_2_1 :=
  forall F f alpha u beta N W, network F beta N W -> is_C1 F f ->
  let g := G F alpha u beta N W in
  (forall x0, exists x, solution N g x /\ equal N (x 0) x0) /\
  (forall x y, solution N g x -> solution N g y -> equal N (x 0) (y 0) ->
     forall t, 0 <= t -> equal N (x t) (y t)) /\
  invariant N g (cube N) /\
  (exists p, cube N p /\ equilibrium N g p) /\
  (forall x y, solution N g x -> solution N g y -> below N (x 0) (y 0) ->
     forall t, 0 <= t -> below N (x t) (y t)).

Definition prop_2_1_jacobian :=
  forall F f alpha u beta N W x v i, is_C1 F f -> (i < N)%nat ->
  is_derive (fun t => G F alpha u beta N W (fun j => x j + t * v j) i) 0
            (mul N (J f alpha u beta N W x) v i).

Definition thm_2_2 :=
  forall F f alpha u beta N W Lf, network F beta N W -> is_C1 F f ->
  (forall z, f z <= Lf) -> beta * Lf < 1 ->
  let g := G F alpha u beta N W in
  exists p, cube N p /\ equilibrium N g p /\
    (forall p', equilibrium N g p' -> equal N p' p) /\
    forall x, solution N g x -> forall t, 0 <= t ->
      distance N (x t) p <= exp (- (1 - beta * Lf) * t) * distance N (x 0) p.

Definition lem_2_3 :=
  forall N m W c, partition N m c ->
  let H := indicator c in
  let HtH := product N (transpose H) H in
  let HtWH := product N (transpose H) (product N W H) in
  (equitable N m W c <-> exists B, quotient N m W c B) /\
  (exists M, same m m (product m M HtH) eye) /\
  forall B, quotient N m W c B ->
    (forall B', quotient N m W c B' -> same m m B' B) /\
    (forall M, same m m (product m M HtH) eye -> same m m B (product m M HtWH)) /\
    (forall i b, (i < N)%nat -> (b < m)%nat -> B (c i) b = input N W c i b) /\
    (stochastic N W -> stochastic m B).

Definition thm_2_4_tangent :=
  forall F alpha u beta N m W c B, partition N m c -> quotient N m W c B ->
  (forall y, equal N (lift c y) (mul m (indicator c) y)) /\
  (forall y, equal N (G F alpha u beta N W (lift c y)) (lift c (G F alpha u beta m B y))) /\
  (forall y, solution m (G F alpha u beta m B) y ->
     solution N (G F alpha u beta N W) (fun t => lift c (y t))).

Definition thm_2_4 :=
  forall F alpha u beta N m W c B, network F beta N W -> locally_lipschitz F ->
  partition N m c -> quotient N m W c B ->
  forall y0, exists y, solution m (G F alpha u beta m B) y /\ equal m (y 0) y0 /\
    forall x, solution N (G F alpha u beta N W) x -> equal N (x 0) (lift c y0) ->
    forall t, 0 <= t -> equal N (x t) (lift c (y t)).
