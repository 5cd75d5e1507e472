(* The spread of a state decays at a rate set by Dobrushin's coefficient. *)
From ThresholdNet Require Export Statements.Extensions Proofs.Contraction.

Theorem span_decay n W (x force : R -> vector) q tau :
  stochastic n W -> 0 <= q -> (forall i, (i < n)%nat ->
  moves (fun t => x t i) (fun t => - x t i + force t i)) ->
  (forall i j, (i < n)%nat -> (j < n)%nat -> Sum n (fun k => Rabs (W i k - W j k)) / 2 <= tau) ->
  (forall t i j, 0 < t -> (i < n)%nat -> (j < n)%nat ->
     Rabs (force t i - force t j) <= q * Rabs (mul n W (x t) i - mul n W (x t) j)) ->
  forall t, 0 <= t -> span n (x t) <= exp (- (1 - q * tau) * t) * span n (x 0).
Proof.
  intros S Hq X overlap gain t Ht. set (rho := fun t => exp (- (1 - q * tau) * t) * span n (x 0)).
  assert (pos : forall t, 0 <= rho t)
    by (intros; apply Rmult_le_pos; [left; apply exp_pos|apply Max_nonneg]).
  apply Max_le; [apply pos|]. intros i Hi. apply Max_le; [apply pos|]. intros j Hj.
  apply (relaxation _ (finite_pairs _ _ (finite_below n) (finite_below n))
    (fun p t => x t (fst p) - x t (snd p))
           (fun p t => force t (fst p) - force t (snd p)) rho (fun _ => 0) (q * tau))
             with (i := (i, j)); auto;
    clear t Ht i j Hi Hj.
  - intros [i j] [Hi Hj]. eapply moves_ext; [|apply moves_minus; apply X; eassumption]. intros.
    simpl. ring.
  - unfold rho. generalize (span n (x 0)). intros. smooth.
  - intros [i j] [Hi Hj]. unfold rho. rewrite Rmult_0_r, exp_0, Rmult_1_l. now apply span_ge.
  - intros t [i j] Ht [Hi Hj] above all. simpl in *. specialize (pos t).
    assert (B : Rabs (mul n W (x t) i - mul n W (x t) j) <= tau * (x t i - x t j)).
    { change (mul n W (x t) j) with (mul n (fun _ => W j) (x t) i). rewrite <- mul_difference.
      eapply Rle_trans; [apply (Sum_balanced n _ _ (x t i - x t j))|specialize (overlap i j Hi Hj);
        nra].
      - rewrite Sum_minus, !(proj2 S) by easy. ring.
      - intros k l Hk Hl. now apply (all (k, l)). }
    generalize (gain t i j Ht Hi Hj) (Rle_abs (force t i - force t j)). nra.
Qed.

Lemma overlap_at_most_one n W i j :
  stochastic n W -> (i < n)%nat -> (j < n)%nat -> Sum n (fun k => Rabs (W i k - W j k)) / 2 <= 1.
Proof.
  intros [pos total] Hi Hj.
  enough (B : Sum n (fun k => Rabs (W i k - W j k)) <= Sum n (W i) + Sum n (W j)).
  { rewrite !total in B by easy. lra. }
  rewrite <- Sum_plus. apply Sum_le. intros k Hk. generalize (pos i k Hi Hk) (pos j k Hj Hk).
  intros. cases.
Qed.
