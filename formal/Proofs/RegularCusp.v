(* The cusp of the logistic law meets the hypotheses of Appendix B. *)
From ThresholdNet Require Export Proofs.EveryFeedback Proofs.ConcaveLaws.

Theorem example_regular_holds : example_regular.
Proof.
  destruct example_symmetric_holds as (Law & Concave & Hs & gain).
  split; [|exact (concave_generic _ _ 1 _ _ _ Rlt_0_1 Law Hs gain Concave)].
  destruct (closed_form _ _ 1 _ _ _ Rlt_0_1 Law Hs gain) as (_ & _ & range & _).
  destruct (cusp_letters _ _ _ _ _ Law Hs gain) as [[[Up Down] HD] _].
  destruct (cusp_polynomials _ _ _ _ _ Law Hs gain) as (_ & _ & Hm & _).
  do 3 (split; [assumption|]).
  rewrite !(law_density _ _ _ Law), (density_mirror _ _ _ Law).
  do 3 (split; [lra|]). exact (Rgt_not_eq _ _ Hm).
Qed.
