(* Section 4 of the paper. *)
From ThresholdNet Require Export Model.Network.

Definition thm_4_1 :=
  forall F f alpha u beta r s m e1 B B', cdf F -> is_C1 F f -> 0 <= beta ->
  stable_states F f alpha u beta r s -> weak_family m e1 B B' ->
  let g := fun eps => G F alpha u beta m (B eps) in
  exists e0 rho, 0 < e0 <= e1 /\ 0 < rho /\
    (forall sigma, assignment m r sigma -> exists y y',
       branch m g e0 (lift sigma s) y y' /\
       forall eps, 0 <= eps < e0 ->
         attractor m (g eps) (y eps) /\
         only_equilibrium_near m (g eps) (lift sigma s) rho (y eps)) /\
    forall eps, 0 <= eps < e0 -> at_least (r ^ m) m (attractor m (g eps)).

Definition thm_4_1_unique :=
  forall m g e0 rho y0 y y' z z', branch m g e0 y0 y y' -> branch m g e0 y0 z z' ->
  (forall eps, 0 <= eps < e0 -> only_equilibrium_near m (g eps) y0 rho (y eps)) ->
  forall eps, 0 <= eps < e0 -> equal m (z eps) (y eps).

Definition thm_4_1_hypothesis :=
  forall F f alpha u beta s, cdf F -> is_C1 F f -> 0 <= beta -> kaye F alpha u beta s = 0 ->
  hyperbolic 1 (J f alpha u beta 1 eye (const s)) /\ attractor 1 (G F alpha u beta 1 eye) (const s)
  <-> beta * f (alpha * u + beta * s) < 1.

Definition prop_4_2 :=
  forall F alpha u beta N m W c B y, network F beta N W ->
  partition N m c -> quotient N m W c B -> equilibrium m (G F alpha u beta m B) y ->
  equilibrium N (G F alpha u beta N W) (lift c y) /\
  forall f : R -> R,
    (forall a, (a < m)%nat ->
       let z := local_field alpha u beta m B y a in is_derive F z (f z) /\ beta * f z < 1) ->
    attractor N (G F alpha u beta N W) (lift c y).

Definition cor_4_3 :=
  forall F f alpha u beta r s m e1 B B' N c (W : R -> matrix), cdf F -> is_C1 F f -> 0 <= beta ->
  stable_states F f alpha u beta r s -> weak_family m e1 B B' -> partition N m c ->
  (forall eps, 0 <= eps < e1 -> stochastic N (W eps) /\ quotient N m (W eps) c (B eps)) ->
  let g := fun eps => G F alpha u beta m (B eps) in
  let full := fun eps => G F alpha u beta N (W eps) in
  exists e0 rho, 0 < e0 <= e1 /\ 0 < rho /\
    (forall sigma, assignment m r sigma -> exists y y',
       branch m g e0 (lift sigma s) y y' /\
       forall eps, 0 <= eps < e0 ->
         attractor N (full eps) (lift c (y eps)) /\
         only_equilibrium_near m (g eps) (lift sigma s) rho (y eps)) /\
    forall eps, 0 <= eps < e0 -> at_least (r ^ m) N (attractor N (full eps)).

Definition prop_4_4 :=
  forall F f alpha u beta N W0 x0, network F beta N W0 -> is_C1 F f ->
  let g := G F alpha u beta N in
  equilibrium N (g W0) x0 -> hyperbolic N (J f alpha u beta N W0 x0) ->
  exists delta rho K (X : matrix -> vector), 0 < delta /\ 0 < rho /\
    (forall i, (i < N)%nat -> C1_around N W0 delta (fun W => X W i)) /\
    forall W, gap N N W W0 < delta ->
      only_equilibrium_near N (g W) x0 rho (X W) /\
      distance N (X W) x0 <= K * gap N N W W0 /\
      (stochastic N W -> attractor N (g W0) x0 -> attractor N (g W) (X W)).

Definition prop_4_5 :=
  forall F f alpha u beta r s m e1 B B' sigma e0 y y', is_C1 F f ->
  stable_states F f alpha u beta r s -> weak_family m e1 B B' -> assignment m r sigma -> 0 < e0 ->
  branch m (fun eps => G F alpha u beta m (B eps)) e0 (lift sigma s) y y' ->
  forall a, (a < m)%nat ->
    let gain := beta * f (alpha * u + beta * s (sigma a)) in
    y' 0 a = gain / (1 - gain) * mul m (B' 0) (lift sigma s) a.

Definition prop_4_5_inward :=
  forall F f alpha u beta s e1 B B' e0 y y', is_C1 F f ->
  stable_states F f alpha u beta 2 s -> weak_family 2 e1 B B' -> 0 < e0 ->
  branch 2 (fun eps => G F alpha u beta 2 (B eps)) e0 s y y' ->
  same 2 2 (B' 0) (fun a b => 1 - 2 * eye a b) -> s 0%nat < s 1%nat ->
  (forall j, (j < 2)%nat -> 0 < beta * f (alpha * u + beta * s j)) ->
  0 < y' 0 0%nat /\ y' 0 1%nat < 0.
