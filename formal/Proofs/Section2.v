(* The proofs of Statements/Section2.v. *)
From ThresholdNet Require Export Statements.Section2.
From ThresholdNet Require Export Proofs.Contraction Proofs.Partitions Proofs.Stability.

Theorem prop_2_1_holds : prop_2_1.
Proof.
  intros F f alpha u beta N W net Lip%C1_locally_lipschitz g. split; [|split; [|split; [|split]]].
  - intros x0. now apply solution_exists.
  - now apply solution_unique.
  - intros x X.
    apply (cube_invariant F N (fun _ => local_field alpha u beta N W)); [apply net|exact X].
  - now apply equilibrium_exists.
  - now apply order_preserved.
Qed.

Theorem prop_2_1_jacobian_holds : prop_2_1_jacobian.
Proof. intros F f alpha u beta N W x v i C Hi. apply G_derive; auto. apply C. Qed.

Theorem thm_2_2_holds : thm_2_2.
Proof.
  intros F f alpha u beta N W Lf net C bound weak g. pose proof net as (HF & Hbeta & _).
  pose proof (density_bound_nonneg F f beta Lf HF C Hbeta bound).
  assert (D : forall x y, damped f alpha u beta (beta * Lf) N W x y).
  { intros x y i s _ _. now apply Rmult_le_compat_l. }
  destruct (equilibrium_exists F alpha u beta N W net) as (p & inside & P). exists p.
  split; [easy|]. split; [easy|]. split.
  - intros p' P'. apply (damped_unique F f alpha u beta (beta * Lf) N W); auto.
  - intros x X. apply (damped_decay F f alpha u beta (beta * Lf) N W); auto.
Qed.

Lemma left_inverse_solves m M A B Y :
  same m m (product m M A) eye -> same m m (product m A B) Y -> same m m B (product m M Y).
Proof.
  intros inverse solves a b Ha Hb.
  rewrite <- (mul_eye m (fun k => B k b) a Ha), <- (mul_same m _ _ _ a inverse Ha), mul_product.
  apply (mul_ext m M _ (fun k => Y k b)). intros k Hk. now apply solves.
Qed.

Theorem lem_2_3_holds : lem_2_3.
Proof.
  intros N m W c part H HtH HtWH. split; [split|split].
  - intros E. eexists. now apply equitable_quotient.
  - intros [B Q]. now apply (quotient_equitable N m W c part B).
  - exists (fun a b => eye a b * / block_size N c a). intros a b Ha Hb. unfold product.
    rewrite (Sum_ext m _ (fun k => eye a k * (HtH k b / block_size N c a))), Sum_eye
      by (auto; intros; unfold Rdiv; ring).
    unfold HtH, H. rewrite gram. pose proof (block_size_pos N m c part a Ha). field. lra.
  - intros B Q. split; [|split; [|split]].
    + intros B'. now apply quotient_unique.
    + intros M inverse a b Ha Hb.
      rewrite (quotient_unique N m W c part (mean_quotient N W c) B);
        eauto using equitable_quotient, quotient_equitable.
      apply (left_inverse_solves m M HtH); auto. now apply normal_equations.
    + now apply quotient_iff.
    + now apply (quotient_stochastic N m W c).
Qed.

Theorem thm_2_4_tangent_holds : thm_2_4_tangent.
Proof.
  intros F alpha u beta N m W c B part Q. split; [|split]; intros y.
  - intros i Hi. symmetry. now apply (lift_product N).
  - now apply G_lift.
  - now apply solution_lift.
Qed.

Lemma quotient_network F beta N m W c B :
  network F beta N W -> partition N m c -> quotient N m W c B -> network F beta m B.
Proof.
  intros (HF & Hbeta & S) part Q. split; [|split]; auto. now apply (quotient_stochastic N m W c).
Qed.

Theorem thm_2_4_holds : thm_2_4.
Proof.
  intros F alpha u beta N m W c B net Lip part Q y0.
  destruct (solution_exists F alpha u beta m B y0) as (y & Y & start); eauto using quotient_network.
  exists y. split; [easy|]. split; [easy|]. intros x X lifted.
  apply (solution_unique F alpha u beta N W net Lip x (fun t => lift c (y t))); auto.
  - now apply (solution_lift N m W c part _ _ _ _ B).
  - intros i Hi. rewrite lifted by easy. symmetry. now apply start, part.
Qed.
