(* The coefficients of Appendix B in closed form. This file is algebra alone.

   Let mu be the mean of the density between the fields, and mu - p and mu - q its values at them.
   At a fold the Jacobian has rank one. Its range is spanned by (p, - q), its kernel by
   ((mu - p) q, (mu - q) p), and the kernel of its transpose by (q, p). *)
From ThresholdNet Require Export Proofs.Directions Proofs.Section5.

Lemma cancel k x : k <> 0 -> k * x = 0 -> x = 0.
Proof. now intros NZ [|]%Rmult_integral. Qed.

Section Coefficients.
Variables (equations : R -> R -> vector -> vector) (x : vector).
Variables (alpha beta u eps s mu p q d1 d2 e1 e2 : R).
Let g := equations u eps.
Let G_u := by_parameter (fun p => equations p eps) u.
Let G_eps := by_parameter (equations u) eps.
Let f := two (mu - p) (mu - q).
Let Z := push beta eps.

(* The equations have the derivatives of two blocks, with f' = (d1, d2) and f'' = (e1, e2). *)
Definition has_jets := forall v h i, (i < 2)%nat ->
  along h g x i = - h i + f i * Z h i /\
  along h (along v g) x i = two d1 d2 i * Z v i * Z h i /\
  along h (along v (along v g)) x i = two e1 e2 i * Z v i ^ 2 * Z h i /\
  G_u x i = alpha * f i /\ G_eps x i = exchange beta x i * f i /\
  along h G_u x i = alpha * two d1 d2 i * Z h i /\
  along h G_eps x i = exchange beta h i * f i + exchange beta x i * two d1 d2 i * Z h i.

Definition gap_letters :=
  Letters beta s (s * (p + q) / 2) (1 - beta * (mu - (p + q) / 2)) ((q - p) / 2)
          ((d1 + d2) / 2) ((d1 - d2) / 2) ((e1 + e2) / 2) ((e1 - e2) / 2).

Let L := gap_letters.
Let N := (mu - p) * q ^ 2 + (mu - q) * p ^ 2.

(* k is the factor that gives the null vector its length and its sign. *)
Definition closed_coefficients (c det : R) := exists k,
  0 < k * q /\ k ^ 2 * (((mu - p) * q) ^ 2 + ((mu - q) * p) ^ 2) = 1 /\ 0 < N /\
  c = k ^ 2 * (p + q) / (beta * s ^ 3 * N) * contact L /\
  det = - 4 * alpha * mu ^ 2 * (p + q) / (beta * k * N ^ 2) * fold_s L.

Hypothesis Jets : has_jets.
Hypotheses (Hb : beta <> 0) (Hs : s <> 0) (Hmu : mu <> 0) (Hm : p + q <> 0) (He : eps <> 0).
Hypotheses (Hf1 : 0 < mu - p) (Hf2 : 0 < mu - q).
Hypothesis coupling : eps = (1 - 1 / (beta * mu)) / 2.
Hypothesis contrast : x 0%nat = x 1%nat + 2 * s * mu.

Ltac formulas :=
  unfold dot; cbn [Sum];
  repeat match goal with
  | |- context [along ?h g x ?i] => rewrite (proj1 (Jets h h i ltac:(lia)))
  | |- context [along ?h (along ?v g) x ?i] => rewrite (proj1 (proj2 (Jets v h i ltac:(lia))))
  | |- context [along ?h (along ?v (along ?v g)) x ?i] =>
      rewrite (proj1 (proj2 (proj2 (Jets v h i ltac:(lia)))))
  end; unfold f, Z; entries.

Lemma singular v : equal 2 (along v g x) (const 0) -> 0 < v 0%nat -> fold L = 0.
Proof.
  intros [E0 E1]%equal_two Hv. apply (cancel (v 0%nat)); [now apply Rgt_not_eq|].
  transitivity (s * mu * ((mu - p) * beta * eps * along v g x 1%nat -
                          ((mu - q) * beta * (1 - eps) - 1) * along v g x 0%nat)).
  - formulas. unfold fold, L, gap_letters. project. rewrite coupling. now field.
  - rewrite E0, E1. unfold const. ring.
Qed.

Section Fold.
Hypothesis Fold : fold L = 0.

Lemma at_a_fold : mu * (p + q) - 2 * p * q <> 0 /\ beta = (p + q) / (mu * (p + q) - 2 * p * q) /\
  eps = p * q / ((p + q) * mu) /\ p <> 0 /\ q <> 0 /\ 0 < N.
Proof.
  assert (E : beta * (mu * (p + q) - 2 * p * q) - (p + q) = 0).
  { apply (cancel s _ Hs). revert Fold. unfold fold, L, gap_letters. project. clear. lra. }
  assert (NZ : mu * (p + q) - 2 * p * q <> 0) by (intros E'; rewrite E' in E; clear - E Hm; lra).
  assert (Eb : beta = (p + q) / (mu * (p + q) - 2 * p * q)).
  { rewrite <- (Rminus_diag_uniq _ _ E) at 1. now field. }
  assert (Ee : eps = p * q / ((p + q) * mu)) by (rewrite coupling, Eb; now field).
  assert (p <> 0 /\ q <> 0) as [Hp Hq] by (split; intros E'; apply He; rewrite Ee, E'; clear; lra).
  repeat split; auto. apply Rplus_lt_0_compat; apply Rmult_lt_0_compat; auto using pow2_gt_0.
Qed.

(* Close an identity that holds at a fold. *)
Ltac folded :=
  let NZ := fresh in let Eb := fresh in let Ee := fresh in let HN := fresh in
  destruct at_a_fold as (NZ & Eb & Ee & ? & ? & HN%Rgt_not_eq);
  pose proof (Rgt_not_eq _ _ Hf1); unfold N in *; rewrite ?Ee, ?Eb; field;
  repeat split; try assumption; contradict HN; rewrite <- HN; ring.

Let r := beta / ((p + q) * mu).

Lemma rank_one h : let t := r * ((mu - p) * q * h 1%nat - (mu - q) * p * h 0%nat) in
  along h g x 0%nat = t * p /\ along h g x 1%nat = - t * q.
Proof. cbv zeta. formulas. unfold r. split; folded. Qed.

Lemma r_nonzero : r <> 0.
Proof.
  apply Rmult_integral_contrapositive_currified, Rinv_neq_0_compat,
    Rmult_integral_contrapositive_currified; assumption.
Qed.

Definition null_pair k (v w : vector) :=
  k <> 0 /\ v 0%nat = k * (mu - p) * q /\ v 1%nat = k * (mu - q) * p /\
  w 0%nat = q / (k * N) /\ w 1%nat = p / (k * N).

Lemma null_vectors_iff v w : null_vectors g x v w <-> exists k,
  0 < k * q /\ k ^ 2 * (((mu - p) * q) ^ 2 + ((mu - q) * p) ^ 2) = 1 /\ null_pair k v w.
Proof.
  destruct at_a_fold as (_ & _ & _ & Hp & Hq & HN%Rgt_not_eq). pose proof r_nonzero as Hr.
  pose proof (Rgt_not_eq _ _ Hf1) as Hf. unfold null_vectors, null_pair, dot, const.
  rewrite equal_two. cbn [Sum]. destruct (rank_one v) as [-> ->]. split.
  - intros ([right _] & left & norm & sign & scale). specialize (left (two 0 1)).
    destruct (rank_one (two 0 1)) as [E0 E1]. rewrite E0, E1 in left. cbn [two] in left.
    set (k := v 0%nat / ((mu - p) * q)). exists k.
    assert (V0 : v 0%nat = k * (mu - p) * q) by (unfold k; now field). clearbody k.
    assert (V1 : v 1%nat = k * (mu - q) * p).
    { apply Rminus_diag_uniq, (cancel _ _ Hr), (cancel _ _ Hp), (cancel _ _ Hq), (cancel _ _ Hf).
      rewrite <- right, V0. ring. }
    assert (W1 : w 1%nat = w 0%nat * p / q).
    { apply Rminus_diag_uniq_sym, (cancel _ _ Hr), (cancel _ _ Hq), (cancel _ _ Hq),
        (cancel _ _ Hf). rewrite <- left. now field. }
    rewrite V0, V1 in *. assert (Hk : k <> 0) by (intros ->; clear - sign; lra).
    assert (W0 : w 0%nat = q / (k * N)).
    { rewrite <- (Rmult_1_l q) at 1. rewrite <- scale, W1. unfold N. now field. }
    repeat split; auto; [clear - sign Hf1; nra|clear - norm; lra|rewrite W1, W0; now field].
  - intros (k & sign & norm & Hk & -> & -> & -> & ->). repeat split; try ring.
    + intros h. destruct (rank_one h) as [-> ->]. now field.
    + clear - norm. lra.
    + clear - sign Hf1. nra.
    + unfold N. now field.
Qed.

Section Kernel.
Variables (k : R) (v w : vector).
Hypothesis Null : null_pair k v w.

(* On the range, the Jacobian is its other eigenvalue, - r N. *)
Definition solved (b : vector) :=
  let t := ((mu - q) * p * b 0%nat - (mu - p) * q * b 1%nat) / (r * N ^ 2) in two (t * p) (- t * q).

Lemma solves_range_iff b h : dot w b = 0 ->
  solves_range g x w b h <-> equal 2 h (solved b).
Proof.
  destruct at_a_fold as (_ & _ & _ & Hp & Hq & HN%Rgt_not_eq), Null as (Hk & _ & _ & W0 & W1).
  assert (range : forall y, dot w y = 0 <-> y 1%nat = - y 0%nat * q / p).
  { intros y. unfold dot. cbn [Sum]. rewrite W0, W1. split; [intros E|intros ->; now field].
    apply Rminus_diag_uniq. rewrite <- (Rmult_0_l (k * N / p)), <- E. now field. }
  pose proof r_nonzero as Hr. unfold solves_range, solved.
  rewrite !equal_two, !range. cbn [two].
  destruct (rank_one h) as [-> ->]. intros ->. split.
  - intros [[E _] H1]. rewrite <- (Ropp_involutive (b 0%nat)), <- E, H1. unfold N. split; now field.
  - intros [-> ->]. unfold N. repeat split; now field.
Qed.

Ltac kernel := destruct Null as (? & -> & -> & -> & ->).

Lemma quadratic_formula :
  dot w (along v (along v g) x) = k * (d1 * q ^ 3 + d2 * p ^ 3) / N.
Proof. formulas. kernel. folded. Qed.

Lemma cusp_formula : cusp L = beta * s ^ 2 / (p + q) * (d1 * q ^ 3 + d2 * p ^ 3).
Proof. polynomials. unfold L, gap_letters. project. folded. Qed.

Lemma quadratic_zero : dot w (along v (along v g) x) = 0 <-> cusp L = 0.
Proof.
  destruct at_a_fold as (_ & _ & _ & _ & _ & HN%Rgt_not_eq), Null as [Hk _].
  rewrite quadratic_formula, cusp_formula. generalize (d1 * q ^ 3 + d2 * p ^ 3). intros y.
  split; intros E.
  - rewrite <- (Rmult_0_l (beta * s ^ 2 * N / (k * (p + q)))), <- E. now field.
  - rewrite <- (Rmult_0_l (k * (p + q) / (beta * s ^ 2 * N))), <- E. now field.
Qed.

Lemma cusp_slopes : cusp L = 0 -> d2 = - d1 * q ^ 3 / p ^ 3.
Proof.
  destruct at_a_fold as (_ & _ & _ & Hp & _). rewrite cusp_formula. intros E.
  apply Rminus_diag_uniq. rewrite <- (Rmult_0_l ((p + q) / (beta * s ^ 2 * p ^ 3))), <- E.
  now field.
Qed.

Lemma cubic_formula h : cusp L = 0 -> equal 2 h (solved (along v (along v g) x)) ->
  dot w (along v (along v (along v g)) x) + 3 * dot w (along h (along v g) x) =
  k ^ 2 * (p + q) / (beta * s ^ 3 * N) * contact L.
Proof.
  intros slopes%cusp_slopes [H0 H1]%equal_two. formulas. rewrite H0, H1. unfold solved, r.
  formulas. polynomials. unfold L, gap_letters. project. rewrite slopes. kernel. folded.
Qed.

Definition mixed_term (G_p : vector -> vector) :=
  dot w (along v G_p x) + dot w (along (solved (G_p x)) (along v g) x).

Lemma unfolds_iff G_p g_p g_sp :
  unfolds g G_p x v w g_p g_sp <-> g_p = dot w (G_p x) /\ g_sp = mixed_term G_p.
Proof.
  set (b := fun i => G_p x i - v i * dot w (G_p x)).
  assert (range : dot w b = 0) by (unfold b; entries; kernel; folded).
  assert (same : equal 2 (solved b) (solved (G_p x))).
  { apply equal_two. unfold solved, b, Rdiv. cbn [two]. destruct Null as (_ & -> & -> & _).
    split; ring. }
  unfold unfolds, mixed_term. split.
  - intros (-> & h & E%(solves_range_iff b h range) & ->). split; [easy|]. f_equal. formulas.
    now rewrite !E, !same by lia.
  - intros [-> ->]. split; [easy|]. exists (solved (G_p x)). split; [|easy].
    apply (solves_range_iff b _ range). intros i Hi. now rewrite same.
Qed.

Lemma unfolding_formula : cusp L = 0 ->
  dot w (G_u x) * mixed_term G_eps - dot w (G_eps x) * mixed_term G_u =
  - 4 * alpha * mu ^ 2 * (p + q) / (beta * k * N ^ 2) * fold_s L.
Proof.
  intros slopes%cusp_slopes. unfold mixed_term. formulas. unfold solved, r. cbn [two].
  destruct (Jets v v 0%nat) as (_ & _ & _ & -> & -> & -> & ->); [lia|].
  destruct (Jets v v 1%nat) as (_ & _ & _ & -> & -> & -> & ->); [lia|].
  formulas. polynomials. unfold L, gap_letters. project. rewrite slopes, contrast. kernel. folded.
Qed.

End Kernel.

Lemma coefficients_at_a_fold c det :
  cusp_coefficients equations u eps x c det <-> cusp L = 0 /\ closed_coefficients c det.
Proof.
  unfold cusp_coefficients. fold g G_u G_eps. split.
  - intros (v & w & h & g_u & g_su & g_eps & g_seps &
      (k & sign & norm & Null)%null_vectors_iff & flat & solves & -> & by_u & by_eps & ->).
    apply (unfolds_iff k v w Null) in by_u as [-> ->], by_eps as [-> ->].
    apply (solves_range_iff k v w Null _ _ flat) in solves.
    apply (quadratic_zero k v w Null) in flat.
    split; [easy|]. exists k. do 2 (split; [easy|]). split; [apply at_a_fold|].
    split; [now apply cubic_formula|now apply unfolding_formula].
  - intros (Cusp & k & sign & norm & _ & -> & ->).
    set (v := two (k * (mu - p) * q) (k * (mu - q) * p)).
    set (w := two (q / (k * N)) (p / (k * N))).
    assert (Null : null_pair k v w) by (split; [intros ->; clear - sign; lra|easy]).
    pose proof (proj2 (quadratic_zero k v w Null) Cusp) as flat.
    exists v, w, (solved (along v (along v g) x)), (dot w (G_u x)), (mixed_term v w G_u),
      (dot w (G_eps x)), (mixed_term v w G_eps).
    rewrite null_vectors_iff, (solves_range_iff k v w Null _ _ flat), !(unfolds_iff k v w Null),
      (cubic_formula k v w Null), (unfolding_formula k v w Null) by easy.
    split; [now exists k|easy].
Qed.

Lemma closed_coefficients_exist : exists c det, closed_coefficients c det.
Proof.
  destruct at_a_fold as (_ & _ & _ & Hp & Hq & HN). unfold closed_coefficients.
  set (n := ((mu - p) * q) ^ 2 + _). pose proof (pow2_gt_0 q Hq) as square.
  assert (Hn : 0 < n).
  { apply Rplus_lt_0_compat; apply pow2_gt_0, Rmult_integral_contrapositive_currified;
      auto using Rgt_not_eq. }
  assert (P : 0 < / (q ^ 2 * n)) by now apply Rinv_0_lt_compat, Rmult_lt_0_compat.
  do 2 eexists. exists (q * sqrt (/ (q ^ 2 * n))). split; [|split; [|now split]].
  - apply sqrt_lt_R0 in P. clear - P square. nra.
  - rewrite Rpow_mult_distr, pow2_sqrt by now left. field. auto using Rgt_not_eq.
Qed.

End Fold.

Theorem coefficients_iff c det : cusp_coefficients equations u eps x c det <->
  fold L = 0 /\ cusp L = 0 /\ closed_coefficients c det.
Proof.
  split; [intros H|intros [Fold H]; now apply coefficients_at_a_fold].
  assert (Fold : fold L = 0); [|now rewrite <- coefficients_at_a_fold].
  destruct H as (v & ? & ? & ? & ? & ? & ? & (null & _ & _ & sign & _) & _).
  exact (singular v null sign).
Qed.

End Coefficients.
