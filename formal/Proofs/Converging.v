(* Where d, p and q have limits, so has each polynomial of the scaled letters. *)
From ThresholdNet Require Export Proofs.Onset.

Section Converging.
Variables (F : R -> R) (zc bc qc : R).
Hypothesis Peak : peak F zc bc qc.
Context {T : Type} {l : (T -> Prop) -> Prop} {Fl : Filter l}.
Variables (t delta a s : T -> R) (d p q : R).

Definition converging :=
  tends l t 0 /\ l (fun i => 0 < t i) /\ tends l (fun i => delta i / t i ^ 2) d /\
  tends l (fun i => (a i - zc) / t i) p /\ tends l (fun i => s i / t i) q.

Hypothesis Conv : converging.

Lemma converging_bounded : blowing_up (l := l) zc t delta a s.
Proof. destruct Conv as (? & ? & ? & ? & ?). repeat split; eauto using tends_bounded. Qed.

Lemma letters_tend : each_letter (fun x =>
  tends l (fun i => x (scaled_letters F bc t delta a s i)) (x (cubic_letters bc qc d p q))).
Proof.
  pose proof (letters_close F zc bc qc Peak t delta a s converging_bounded) as H. letters H.
  destruct Conv as (_ & _ & ? & ? & ?).
  repeat split; (eapply close_tends; [eassumption|]); unfold cubic_letters; project; rational.
Qed.

Definition has_limit (poly : letters -> R) (k : nat) :=
  tends l (fun i => value_at F (bc + delta i) poly (a i) (s i) / t i ^ k)
          (poly (cubic_letters bc qc d p q)).

Lemma homogeneous_limit poly k :
  (forall L t, t <> 0 -> poly L = t ^ k * poly (scaled L t)) ->
  tends l (fun i => poly (scaled_letters F bc t delta a s i)) (poly (cubic_letters bc qc d p q)) ->
  has_limit poly k.
Proof.
  intros H. apply tends_ext. from (proj1 (proj2 Conv)). intros i Ht.
  unfold value_at, scaled_letters.
  rewrite (H (letters_at _ _ _ _) (t i)) by lra. field. apply pow_nonzero. lra.
Qed.

Ltac by_letters law :=
  apply homogeneous_limit; [apply law|]; pose proof letters_tend as H; letters H; polynomials;
  rational.

Lemma fold_limit : has_limit fold 5.  Proof. by_letters fold_scaled. Qed.
Lemma fold_a_limit : has_limit fold_a 4.  Proof. by_letters fold_a_scaled. Qed.
Lemma fold_s_limit : has_limit fold_s 4.  Proof. by_letters fold_s_scaled. Qed.
Lemma fold_aa_limit : has_limit fold_aa 3.  Proof. by_letters fold_aa_scaled. Qed.
Lemma fold_as_limit : has_limit fold_as 3.  Proof. by_letters fold_as_scaled. Qed.
Lemma fold_ss_limit : has_limit fold_ss 3.  Proof. by_letters fold_ss_scaled. Qed.
Lemma cusp_limit : has_limit cusp 7.  Proof. by_letters cusp_scaled. Qed.
Lemma cusp_a_limit : has_limit cusp_a 6.  Proof. by_letters cusp_a_scaled. Qed.
Lemma cusp_s_limit : has_limit cusp_s 6.  Proof. by_letters cusp_s_scaled. Qed.
Lemma contact_limit : has_limit contact 9.  Proof. by_letters contact_scaled. Qed.

Lemma lm_limit : has_limit lm 3.
Proof. apply letters_tend. Qed.

Lemma eventually_nonzero poly k : has_limit poly k -> poly (cubic_letters bc qc d p q) <> 0 ->
  l (fun i => value_at F (bc + delta i) poly (a i) (s i) <> 0).
Proof. intros L N. from (tends_nonzero _ _ L N). intros i NZ Z. rewrite Z in NZ. lra. Qed.

Lemma converging_domain :
  q <> 0 -> l (fun i => 0 < t i /\ 0 < bc + delta i /\ map_domain F 3 (a i) (s i)).
Proof. apply (in_domain F zc bc qc Peak t delta a s converging_bounded), Conv. Qed.

Lemma converging_weight :
  q <> 0 -> tends l (fun i => t i ^ 2 * weight F (bc + delta i) (a i) (s i)) (bc / (2 * q ^ 2)).
Proof. apply (weight_tends F zc bc qc Peak t delta a s converging_bounded), Conv. Qed.

Lemma converging_contrast : tends l (fun i => half_difference F (a i) (s i) / t i) (q / bc).
Proof. apply (contrast_tends F zc bc qc Peak t delta a s converging_bounded), Conv. Qed.

Lemma converging_coupling : q <> 0 ->
  tends l (fun i => coupling_at F (bc + delta i) (a i) (s i) / t i ^ 2)
          ((d - (p ^ 2 + q ^ 2 / 3) / qc ^ 2) / (2 * bc)).
Proof.
  intros Hq. pose proof Conv as (_ & _ & ? & ? & Lq).
  eapply close_tends; [apply
    (coupling_close F zc bc qc Peak t delta a s converging_bounded q Lq Hq)|].
  rational.
Qed.

Lemma converging_remainders :
  let f2 := curvature bc qc in
  tends l (scaled_mean F zc bc t a s) (f2 * (p ^ 3 + 3 * p * q ^ 2) / 6) /\
  tends l (scaled_contrast F bc t a s) (f2 * (3 * p ^ 2 * q + q ^ 3) / 6) /\
  tends l (scaled_density F bc t a s) (f2 * (p ^ 2 + q ^ 2) / 2).
Proof.
  pose proof Conv as (_ & _ & _ & ? & ?). pose proof converging_bounded.
  repeat split; eapply close_tends; eauto using mean_close, contrast_close, density_close;
    cbv zeta; rational.
Qed.

End Converging.

Arguments converging zc {T} l.
Arguments converging_bounded {zc T l Fl t delta a s d p q}.
Arguments eventually_nonzero {F bc qc T l Fl t delta a s d p q poly k}.
Arguments letters_tend {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_a_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_s_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_aa_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_as_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments fold_ss_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments cusp_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments cusp_a_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments cusp_s_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments contact_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments lm_limit {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments converging_domain {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments converging_weight {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments converging_contrast {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments converging_coupling {F zc bc qc} Peak {T l Fl t delta a s d p q}.
Arguments converging_remainders {F zc bc qc} Peak {T l Fl t delta a s d p q}.

(* Solve an identity between polynomials of the cubic law. *)
Ltac cubic := polynomials; algebra.

(* A product of powers of positive numbers is positive. *)
Ltac positive :=
  repeat (lra || apply pow_lt || apply Rinv_0_lt_compat || apply Rmult_lt_0_compat); fail.

Lemma cubic_at_cusp bc qc : 0 < bc -> 0 < qc -> let L := cubic_letters bc qc 1 0 qc in
  fold L = 0 /\ fold_a L = 0 /\ fold_s L = - (4 / (3 * bc ^ 3)) /\
  cusp L = 0 /\ cusp_a L = 64 / (9 * bc ^ 5) /\ cusp_s L = 0 /\
  lm L = 2 * qc / (3 * bc ^ 2) /\ contact L = 128 * qc / (27 * bc ^ 7).
Proof. intros Hb Hq L. unfold L. repeat split; cubic. Qed.
