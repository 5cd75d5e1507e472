(* The Perron vector of the quotient lifts, and so does every bound on the growth rate. *)
From ThresholdNet Require Export Statements.Extensions Proofs.Partitions Proofs.Stability.

Lemma J_lift f alpha u beta N m W c B y v i :
  partition N m c -> quotient N m W c B -> (i < N)%nat ->
  mul N (J f alpha u beta N W (lift c y)) (lift c v) i = mul m (J f alpha u beta m B y) v (c i).
Proof.
  intros part Q Hi.
  rewrite !mul_J, (field_lift N m W c part _ _ _ B), (quotient_mul N m W c part B); auto.
  now apply part.
Qed.

Theorem ext_sharp_lift_holds : ext_sharp_lift.
Proof.
  intros F f alpha u beta N m W c B y HF C Hbeta HN pos part Q JB JW.
  pose proof (proj1 part) as block.
  destruct (perron_frobenius m JB) as (s & v & leading & rate & (a & Ha & va) & E).
  { specialize (block O HN). lia. }
  { apply (J_metzler F); auto. now apply (quotient_nonneg N m W c). }
  assert (lifted : abscissa N JW s).
  { apply abscissa_intro.
    - now apply (J_metzler F).
    - apply (real_eigenvalue _ _ _ (lift c v)).
      + destruct (proj2 part a Ha) as (i & Hi & <-). now exists i.
      + intros i Hi. unfold JW. rewrite (J_lift _ _ _ _ N m W c B) by easy. apply E. auto.
    - intros mu (w & Wpos & slow)%rate. exists (lift c w). split; intros i Hi; [apply Wpos; auto|].
      unfold JW. rewrite (J_lift _ _ _ _ N m W c B) by easy. apply slow. auto. }
  split; [eauto|]. now rewrite (abscissa_stable m JB s), (abscissa_stable N JW s).
Qed.

Theorem ext_sharp_lift_nonlinear_holds : ext_sharp_lift_nonlinear.
Proof.
  intros F f alpha u beta N W p s net C g P leading.
  destruct (abscissa_decides F f alpha u beta N W p net C P s leading) as [decays grows].
  split; auto. intros neg. apply (smooth_attractor F f); auto.
Qed.
